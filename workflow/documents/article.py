"""The article and its supplement. Their text is in article/, and gets the results as data."""

import json
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from string import ascii_uppercase
from typing import Any

import typst
import yaml

import sbm
from workflow.framework import facts, storage
from workflow.planning.settings import Config, published_config

NAME, SUPPLEMENT, TEXT = "article.pdf", "supplement.pdf", Path(__file__).parent / "article"
SOURCES = {NAME: "main.typ", SUPPLEMENT: "supplement.typ"}
FIGURES = ("regimes", "scarcity_overview", "gap_free")
TABLES = ("tradeoff_table", "quota_gains")
LISTED = yaml.safe_load((TEXT / "results.yaml").read_bytes())
WRITTEN_FOR = {
    claim: verdict for verdict, claims in LISTED["written_for"].items() for claim in claims
}


def numbered_results() -> dict[str, dict[str, Any]]:
    """The entries of results.yaml, lettered in the article and numbered in the supplement."""
    letters = ascii_uppercase.replace("O", "")  # it would be read as the O of O(√s)
    numbers = dict(zip(LISTED["article"], letters, strict=False))
    numbers |= {key: f"S{k}" for k, key in enumerate(LISTED["supplement"], 1)}
    results = {}
    for key, given in (LISTED["article"] | LISTED["supplement"]).items():
        entry = {"kind": "Theorem", "claims": [], "rests_on": [], "coq": [], "remark": ""} | given
        results[key] = entry | {
            "number": numbers[key],
            "title": f"{entry['kind']} {numbers[key]}",
            "rests_on": entry["claims"] + entry["rests_on"],
        }
    return results


def _departure(config: Config) -> dict[str, Any] | None:
    """How a config differs from the default. Keys only, since values may be a user's paths."""
    ours, default = (each.model_dump() for each in (config, published_config()))
    changed = [key for key in ours if ours[key] != default[key]]
    return {"name": config.name, "changed": changed} if changed else None


def results(folder: Path, config: Config) -> dict[str, Any]:
    """All that the text may say about a run."""
    claims = storage.read_text_rows(folder / "claims.csv")
    verdicts = {row["claim"]: row["verdict"] for row in claims}
    as_written = {claim: verdicts.get(claim) == needed for claim, needed in WRITTEN_FOR.items()}
    saved = {file.stem: facts.read(folder, file.stem) for file in folder.glob("facts/*.json")}
    return {
        "version": sbm.__version__,
        "seed": str(config.seed),
        "config": _departure(config),
        "claims": claims,
        "as_written": as_written,
        "quotes": {part: found["quotes"] for part, found in saved.items()},
        "advice": saved["advice"]["passages"]["text"],
        "results": numbered_results(),
        "tables": {name: storage.read_text_rows(folder / f"tables/{name}.csv") for name in TABLES},
    }


@contextmanager
def gathered(folder: Path, config: Config) -> Iterator[Path]:
    """A scratch folder with the text and the run's results, since Typst reads below one root."""
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        (root / "figures").mkdir()
        for file in TEXT.glob("[!.]*"):
            shutil.copyfile(file, root / file.name)
        for name in FIGURES:
            shutil.copyfile(folder / f"figures/{name}.pdf", root / f"figures/{name}.pdf")
        (root / "results.json").write_text(json.dumps(results(folder, config)), encoding="utf-8")
        yield root


def typeset(folder: Path, config: Config, name: str = NAME) -> bytes:
    """The PDF for the results in `folder`. The same results give the same bytes anywhere."""
    with gathered(folder, config) as root:
        return typst.compile(root / SOURCES[name], ignore_system_fonts=True, pdf_tags=False)
