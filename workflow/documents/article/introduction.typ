#import "style.typ": *

= Introduction

Many things are shared over time: a van, a GPU, a freelancer. Whoever takes one keeps it from the
others for a while, and a planner can rarely learn more than how each person ranks them. Bishop, Chan,
Mandal and Tran-Thanh @paper modelled this as _sequential blocked matching_, which joins one-sided
matching @filos to blocking bandits @basu. They ask how much welfare is lost by seeing only rankings,
how much an agent gains by lying, and what it costs when agents must first learn what they like.

Their paper is theoretical. We implemented its mechanisms from its text, measured each quantity that it
bounds, and searched for instances that break each bound. We ask three questions.

- *What holds in the paper, and under which reading?* @method judges each claim. The main results are on
  distortion and incentive ratio (@offline), the open-shop 2-approximation (@exploring), and regret (@regret).
- *How low can the distortion be, and what does truthfulness cost?* See @best and @advice.
- *Does learning work at real sizes?* @without-gap measures it on ordinary markets.

"The paper" is its extended version, arXiv:2108.00073; our copy does not say which revision. Numbered theorems are the
paper's, and ours have letters. A supplement has those with an S, and the proofs on regret.
Distortion is due to Procaccia and Rosenschein @procaccia. For a single round with $n = s$, Filos-Ratsikas,
Frederiksen and Zhang @filos showed that random serial dictatorship has distortion $Theta(sqrt(n))$.
Adamczyk, Sankowski and Zhang @adamczyk bounded its welfare from below by the square of the optimum, and
our upper bounds extend their argument to blocking.
