"""Save, for each mechanism and goal, the worst instance that its searches found.

A reused file of the same name stands in for a mechanism's searches.
"""

import json
import sys
from pathlib import Path
from typing import Any

import sbm
from sbm import atomic
from workflow.framework import storage

if __name__ == "__main__":
    folder, mechanisms, reused, *shards = sys.argv[1:]
    rows = [dict[str, Any](row.cells) for row in storage.read_raw(shards).get("worst_found", ())]
    committed = {file.name: file for file in map(Path, json.loads(reused))}
    for key, name in json.loads(mechanisms).items():
        for goal, sign in (("distortion", -1), ("incentive", 1)):
            file = Path(folder, f"{key}_{goal}.json")
            if file.name in committed:
                atomic.write_text(file, committed[file.name].read_text(encoding="utf-8"))
            else:
                own = [row for row in rows if (row["mechanism"], row["goal"]) == (name, goal)]
                sbm.save(min(own, key=lambda row: round(sign * row["value"], 9))["instance"], file)
