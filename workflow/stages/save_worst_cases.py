"""Save, for each mechanism and goal, the worst instance that its searches found."""

import json
import sys
from pathlib import Path

import sbm
from sbm.files.stored import from_document
from workflow import storage

if __name__ == "__main__":
    folder, mechanisms, *shards = sys.argv[1:]
    rows = [row for shard in shards for row in storage.read_json(shard)["worst_found"]]
    for key, name in json.loads(mechanisms).items():
        for goal, sign in (("distortion", -1), ("incentive", 1)):
            _, _, worst = min(
                (round(sign * row["value"], 9), row["_task"], row["_instance"])
                for row in rows
                if (row["mechanism"], row["goal"]) == (name, goal)
            )
            sbm.save(from_document(worst), Path(folder, f"{key}_{goal}.json"))
