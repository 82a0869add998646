"""Stage 3: merge an experiment's shards into evidence tables, and refuse what cannot be true."""

import sys
from pathlib import Path

from workflow import storage
from workflow.experiment import Row

SLACK = 1 + 1e-9


def check_row(row: Row) -> None:
    for key, value in row.items():
        if key.endswith("_feasible") and not value:
            raise ValueError(f"infeasible or miscounted schedule ({key}) in {row}")
        if key.endswith("_lower") and value > (
            upper := row[key.removesuffix("lower") + "upper"]
        ) + abs(upper) * (SLACK - 1):
            raise ValueError(f"inverted bracket ({key}) in {row}")
    if row.get("welfare", 0) > row.get("optimum_upper", float("inf")) * SLACK:
        raise ValueError(f"inverted bracket (a mechanism beats the optimum's bound) in {row}")


def merge(shards: list[dict[str, list[Row]]]) -> dict[str, list[Row]]:
    merged: dict[str, list[Row]] = {}
    for shard in shards:
        for sweep, rows in shard.items():
            merged.setdefault(sweep, []).extend(rows)
    for sweep, rows in merged.items():
        rows.sort(key=lambda row: row["_task"])
        merged[sweep] = [{k: v for k, v in row.items() if not k.startswith("_")} for row in rows]
        for row in merged[sweep]:
            check_row(row)
    return merged


if __name__ == "__main__":
    folder, *shards = sys.argv[1:]
    try:
        evidence = merge(list(map(storage.read_json, shards)))
    except ValueError as error:
        sys.exit(f"error: {error}")
    for sweep, rows in evidence.items():
        storage.write_csv(Path(folder) / f"{sweep}.csv", rows)
