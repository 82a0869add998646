"""Stage 7: typeset the article and its supplement from the results in their folder."""

import sys
from pathlib import Path

from sbm import atomic
from workflow.documents.article import typeset
from workflow.planning.settings import Config

if __name__ == "__main__":
    config, *outputs = sys.argv[1:]
    folder = Path(outputs[0]).parent
    for output in map(Path, outputs):
        document = typeset(folder, Config.model_validate_json(config), output.name)
        with atomic.replacing(output) as scratch:
            scratch.write_bytes(document)
