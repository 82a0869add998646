#import "style.typ": *

= Introduction

Whoever takes a shared van or GPU keeps it from the others for a while, and a planner can rarely learn more
than how each person ranks such things. Bishop, Chan,
Mandal and Tran-Thanh @paper modelled this as _sequential blocked matching_, which joins one-sided
matching @filos to blocking bandits @basu. Their paper is theoretical. We implemented its mechanisms, measured each
quantity that it bounds, and searched for instances that break each bound.

"The paper" is the extended version, arXiv:2108.00073; our copy does not say which revision. Numbered theorems are
the paper's, and ours have letters. A supplement has those with an S, and the proofs on regret.

Distortion is due to Procaccia and Rosenschein @procaccia. In a single round with $n = s$, random serial
dictatorship has distortion $Theta(sqrt(n))$ @filos. Our upper bounds extend an argument of Adamczyk, Sankowski
and Zhang @adamczyk to blocking.
