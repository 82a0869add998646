"""Write the certificates. Each file is named after its claim."""

import sys
from pathlib import Path

from workflow import certifying, experiments, storage
from workflow.experiment import Claim, Row


def certificate(claim: Claim) -> Row:
    assert claim.certificate is not None
    return {
        "format": certifying.FORMAT,
        "version": certifying.VERSION,
        "claim": claim.id,
        "inequality": claim.certificate.inequality,
        "cases": list(claim.certificate.cases()),
    }


if __name__ == "__main__":
    claims = {claim.id: claim for claim in experiments.claims()}
    for output in map(Path, sys.argv[1:]):
        storage.write_json(output, certificate(claims[output.stem]))
