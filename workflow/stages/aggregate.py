"""Stage 4: judge every claim from the evidence, and write claims.csv."""

import sys
from pathlib import Path

from workflow import experiments, storage
from workflow.experiment import Claim, Data, Row


def judged(claim: Claim, data: Data, verified: bool) -> Row:
    """We contradict the paper only with a certificate that the verifier has accepted."""
    verdict, measured = claim.judge(data)
    if verdict in ("counterexample", "corrected") and not verified:
        measured += f" This points to '{verdict}', but no verified certificate backs it."
        verdict = "inconclusive"
    return {
        "claim": claim.id,
        "verdict": verdict,
        "statement": claim.statement,
        "measured": measured,
        "evidence": f"evidence/{claim.evidence.__name__}.csv",
        "certificate": f"certificates/{claim.id}.json" if verified else "",
        "rule": claim.rule,
    }


if __name__ == "__main__":
    output, *inputs = sys.argv[1:]
    paths = list(map(Path, inputs))
    evidence = storage.read_evidence(path for path in paths if path.suffix == ".csv")
    passed = {p.stem for p in paths if p.suffix == ".txt" and p.read_text().strip() == "passed"}
    claims = experiments.claims()
    storage.write_csv(output, [judged(claim, evidence, claim.id in passed) for claim in claims])
