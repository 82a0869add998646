paper:
  type: article
  title: Sequential Blocked Matching
  author: ["Bishop, Nicholas", "Chan, Hau", "Mandal, Debmalya", "Tran-Thanh, Long"]
  date: 2022
  serial-number: {doi: 10.1609/aaai.v36i5.20411}
  parent:
    type: periodical
    title: Proceedings of the AAAI Conference on Artificial Intelligence
    volume: 36
    issue: 5
adamczyk:
  type: article
  title: Efficiency of Truthful and Symmetric Mechanisms in One-Sided Matching
  author: ["Adamczyk, Marek", "Sankowski, Piotr", "Zhang, Qiang"]
  date: 2014
  serial-number: {doi: 10.1007/978-3-662-44803-8_2}
  parent: {type: proceedings, title: Algorithmic Game Theory (SAGT)}
basu:
  type: article
  title: Blocking Bandits
  author: ["Basu, Soumya", "Sen, Rajat", "Sanghavi, Sujay", "Shakkottai, Sanjay"]
  date: 2019
  parent: {type: proceedings, title: Advances in Neural Information Processing Systems}
filos:
  type: article
  title: "Social Welfare in One-Sided Matchings: Random Priority and Beyond"
  author: ["Filos-Ratsikas, Aris", "Frederiksen, Søren Kristoffer Stiil", "Zhang, Jie"]
  date: 2014
  serial-number: {doi: 10.1007/978-3-662-44803-8_1}
  parent: {type: proceedings, title: Algorithmic Game Theory (SAGT)}
interleaved:
  type: article
  title: Recurrent Submodular Welfare and Matroid Blocking Semi-Bandits
  author: ["Papadigenopoulos, Orestis", "Caramanis, Constantine"]
  date: 2021
  parent: {type: proceedings, title: Advances in Neural Information Processing Systems}
procaccia:
  type: article
  title: The Distortion of Cardinal Preferences in Voting
  author: ["Procaccia, Ariel D.", "Rosenschein, Jeffrey S."]
  date: 2006
  page-range: 317-331
  parent: {type: proceedings, title: Cooperative Information Agents (CIA)}
quotas:
  type: article
  title: Multiple Assignment Problems under Lexicographic Preferences
  author: ["Hosseini, Hadi", "Larson, Kate"]
  date: 2019
  parent: {type: proceedings, title: Autonomous Agents and Multiagent Systems (AAMAS)}
woeginger:
  type: article
  title: The Open Shop Scheduling Problem
  author: "Woeginger, Gerhard J."
  date: 2018
  serial-number: {doi: 10.4230/LIPIcs.STACS.2018.4}
  parent: {type: proceedings, title: Symposium on Theoretical Aspects of Computer Science (STACS)}
