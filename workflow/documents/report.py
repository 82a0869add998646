"""The report and the other generated pages, filled in from the result files."""

import base64
import platform
import re
from importlib.metadata import version
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape

import sbm
from workflow.experiments import Experiment
from workflow.framework import facts, storage
from workflow.framework.claims import Claim, Section
from workflow.planning.plan import PUBLISHED, Plan
from workflow.presentation.exhibits import Table

PACKAGES = ("numpy", "numba", "scipy", "ortools", "pandas", "matplotlib", "snakemake")
FOLDER = Path(__file__).parent / "templates"
COLUMNS = Path(__file__).parents[1] / "measure/columns.yaml"
TEMPLATES = Environment(
    loader=FileSystemLoader(FOLDER),
    autoescape=select_autoescape(["html"]),
    undefined=StrictUndefined,
    trim_blocks=True,
)


def markdown_text(text: str) -> str:
    """One line that Markdown shows as written, even where it opens a paragraph."""
    line = re.sub(r"([\\`*_\[\]<>|$&~#])", r"\\\1", re.sub(r"\s*[\r\n]\s*", " ", text).strip())
    return re.sub(r"^(\d+(?=[.)](?:\s|$))|(?=[-+=]))", r"\1\\", line)


TEMPLATES.filters["md"] = markdown_text
TEMPLATES.filters["base64"] = lambda path: base64.b64encode(path.read_bytes()).decode()


class Shown(NamedTuple):
    """A figure, with its PNG, or a table, with its CSV and its rows."""

    name: str
    caption: str
    file: Path
    rows: list[dict[str, str]] | None


class Part(NamedTuple):
    """A claim, with its row of claims.csv, or a section. `paragraphs` conclude a claim."""

    id: str
    experiment: Experiment
    heading: str
    exhibits: list[Shown]
    claim: dict[str, str] | None
    paragraphs: list[str]


def read_yaml(path: Path) -> Any:
    return yaml.safe_load(path.read_bytes()) if path.exists() else {}


def chapters(parts: list[Part]) -> list[dict[str, Any]]:
    """The chapters of outline.yaml that have any of these parts, each with its own in order."""
    outline = read_yaml(FOLDER / "outline.yaml")["chapters"]
    homes = {name: each["id"] for each in outline for name in (*each["parts"], each["id"])}

    def entry(part: Part) -> str:
        is_ours = part.claim["source"] == "ours" if part.claim else part.experiment.group != "paper"
        names = part.id, part.experiment.name, "our-claims" if is_ours else "papers-claims"
        return next(name for name in names if name in homes)

    ordered = sorted(parts, key=lambda part: list(homes).index(entry(part)))
    for chapter in outline:
        chapter["parts"] = [part for part in ordered if homes[entry(part)] == chapter["id"]]
    return [chapter for chapter in outline if chapter["parts"]]


class Report:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.verdicts = {row["claim"]: row for row in storage.read_text_rows(plan.verdicts)}
        self.parts = {p.id: self._part(each, p) for each in plan.experiments for p in each.parts}

    def _part(self, experiment: Experiment, part: Claim | Section) -> Part:
        passages = facts.read(self.plan.output, part.id)["passages"]
        text = {name: " ".join(paragraphs) for name, paragraphs in passages.items()}
        heading = ": ".join(text[name] for name in ("title", "about") if name in text)
        shown = []
        for exhibit in (each for each in experiment.exhibits if each.part == part.id):
            file = Path(self.plan.files(exhibit)[0])
            rows = storage.read_text_rows(file) if isinstance(exhibit, Table) else None
            shown.append(Shown(exhibit.name, text[f"caption {exhibit.name}"], file, rows))
        if isinstance(part, Section):
            return Part(part.id, experiment, heading, shown, None, passages["text"])
        row = self.verdicts[part.id] | {"method": text["method"]}
        conclusion = passages.get(f"if {row['verdict']}", [])
        return Part(part.id, experiment, heading, shown, row, conclusion)

    def _contrary(self, finding: dict[str, Any]) -> list[str]:
        """The claims whose verdicts in this run are not those that the finding rests on."""
        needed = finding["verdicts"]
        return [claim for claim in needed if self.verdicts[claim]["verdict"] != needed[claim]]

    def written(self, template: str) -> str:
        parts, findings = dict(self.parts), read_yaml(FOLDER / "findings.yaml")
        versions = {"sbm": sbm.__version__, "Python": platform.python_version()}
        config = self.plan.config.model_dump(exclude_none=True)
        return TEMPLATES.get_template(template).render(
            opening=parts.pop("introduction"),
            advice=parts.pop("advice"),
            chapters=chapters(list(parts.values())),
            tallies=read_yaml(FOLDER / "outline.yaml")["tallies"],
            parts=self.parts,
            quotes={part: facts.read(self.plan.output, part)["quotes"] for part in self.parts},
            papers=[row for row in self.verdicts.values() if row["source"] != "ours"],
            ours=[row for row in self.verdicts.values() if row["source"] == "ours"],
            findings=[finding for finding in findings if not self._contrary(finding)],
            contrary=[claim for finding in findings for claim in self._contrary(finding)],
            next_figure=count(1).__next__,
            columns=read_yaml(COLUMNS),
            experiments={e: read_yaml(e.file("columns.yaml")) for e in self.plan.simulated},
            folder=self.plan.output,
            is_default=self.plan.output == PUBLISHED,
            versions=versions | {name: version(name) for name in PACKAGES},
            seed=self.plan.config.seed,
            config=yaml.safe_dump(
                config, default_flow_style=None, sort_keys=False, allow_unicode=True
            ),
        )
