#import "style.typ": *

#show: article.with("A replication of Sequential Blocked Matching: distortion, incentives and delays")

#include "abstract.typ"
#include "introduction.typ"
#include "model.typ"
#include "verdicts.typ"
#include "best.typ"
#include "advice.typ"
#include "learning.typ"
#include "evidence.typ"
#place.flush()
#metadata(none) <end-of-main-text>

#references

#set heading(numbering: none)
= Proofs

#include "proofs_tools.typ"
#include "proofs_incentives.typ"
#include "proofs_distortion.typ"
#include "proofs_phased.typ"
#include "proofs_topup.typ"
#include "proofs_best.typ"
#include "proofs_quota.typ"
#include "proofs_exploration.typ"
