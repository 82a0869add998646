"""Write the certificates. Each file is named after its claim."""

import sys
from pathlib import Path

from workflow import experiments
from workflow.framework import storage
from workflow.framework.claims import Certificate
from workflow.framework.sweeps import Row
from workflow.measure import certifying


def document(certificate: Certificate) -> Row:
    return {
        "format": certifying.FORMAT,
        "version": certifying.VERSION,
        "claim": certificate.id,
        "inequality": certificate.inequality,
        "cases": list(certificate.cases()),
    }


if __name__ == "__main__":
    declared = {each.id: each for e in experiments.ALL for each in e.certificates}
    for output in map(Path, sys.argv[1:]):
        storage.write_readable_json(output, document(declared[output.stem]))
