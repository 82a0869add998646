"""How the outcomes of a claim's checks become its verdict."""

from workflow.framework.claims import Verdict
from workflow.framework.storage import Evidence

STANDING = ("reproduced", "corrected")
CONTRADICTING = ("counterexample", "corrected")


def bound_verdict(holds: object, fails: object) -> Verdict:
    """For a bound that is measured by a bracket, which may straddle it."""
    return "reproduced" if holds else "counterexample" if fails else "inconclusive"


def repair_verdict(repair_holds: object, printed_fails: object) -> Verdict:
    """For a claim that we test both as it is printed and as we repair it."""
    return "inconclusive" if not repair_holds else "corrected" if printed_fails else "reproduced"


def stand(data: Evidence, *claims: str) -> bool:
    """Whether all are reproduced or corrected in claims.csv. A blank id is passed over."""
    return all(data.verdicts.get(claim) in STANDING for claim in claims if claim)
