#import "style.typ": *

#show: article.with("A replication of Sequential Blocked Matching: supplement")

The notation, the lettered results and "the paper" are as in the article.

#include "supplement_deterministic.typ"
#include "supplement_steps.typ"
#include "supplement_truthful.typ"
#include "supplement_learning.typ"
#include "supplement_others.typ"
