#import "style.typ": *

#show: article.with("A replication of Sequential Blocked Matching: supplement")

The notation and the results with letters are the article's. Plain numbers are those of the paper by Bishop, Chan,
Mandal and Tran-Thanh.

#include "supplement_deterministic.typ"
#include "supplement_steps.typ"
#include "supplement_truthful.typ"
#include "supplement_learning.typ"
#include "supplement_others.typ"
