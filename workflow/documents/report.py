"""The report and the figures' README, filled in from the result files."""

import base64
import platform
import re
from collections import Counter
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape

import sbm
from workflow.experiments import Experiment
from workflow.framework import facts, storage
from workflow.framework.claims import Claim, Section
from workflow.planning.plan import PUBLISHED, Plan
from workflow.presentation.exhibits import Figure, Table

PACKAGES = ("numpy", "numba", "scipy", "ortools", "pandas", "matplotlib", "snakemake")
# The summary shows the text of these two sections, and this figure.
OPENING, ADVICE, HEADLINE = "introduction", "advice", "headline"
FOLDER = Path(__file__).parent / "templates"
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
    exhibit: Figure | Table
    caption: str
    file: Path  # a figure's PNG, or a table's CSV
    rows: list[dict[str, str]] | None  # a table's
    number: int | None  # a figure's


class Part(NamedTuple):
    """A claim, with its row of claims.csv, or a section, with its paragraphs."""

    id: str
    title: str
    exhibits: list[Shown]
    claim: dict[str, str] | None
    paragraphs: list[str]


class Finding(NamedTuple):
    """An entry of findings.yaml."""

    verdicts: dict[str, str]
    headline: str
    text: str


def findings() -> list[Finding]:
    return [Finding(**entry) for entry in yaml.safe_load((FOLDER / "findings.yaml").read_bytes())]


class Report:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        rows = storage.read_text_rows(Path(plan.output, "claims.csv"))
        self.verdicts = {row["claim"]: row for row in rows}
        declared = [(e, part) for e in plan.experiments for part in e.parts]
        figures = [x for e, part in declared for x in self._of(e, part) if isinstance(x, Figure)]
        figures.sort(key=lambda figure: figure.name != HEADLINE)
        self._numbers = {figure.name: number for number, figure in enumerate(figures, 1)}
        self.parts = [self._part(experiment, part) for experiment, part in declared]
        self.exhibits = [shown for part in self.parts for shown in part.exhibits]

    @staticmethod
    def _of(experiment: Experiment, part: Claim | Section) -> list[Figure | Table]:
        return [exhibit for exhibit in experiment.exhibits if exhibit.part == part.id]

    def _shown(self, exhibit: Figure | Table, caption: str) -> Shown:
        file = Path(self.plan.files(exhibit)[0])
        if isinstance(exhibit, Table):
            return Shown(exhibit, caption, file, storage.read_text_rows(file), None)
        return Shown(exhibit, caption, file, None, self._numbers[exhibit.name])

    def _part(self, experiment: Experiment, part: Claim | Section) -> Part:
        passages = facts.read(self.plan.output, part.id)["passages"]
        text = {name: " ".join(paragraphs) for name, paragraphs in passages.items()}
        shown = [self._shown(x, text[f"caption {x.name}"]) for x in self._of(experiment, part)]
        if isinstance(part, Section):
            return Part(part.id, text["title"], shown, None, passages["text"])
        row = self.verdicts[part.id] | {"method": text["method"]}
        return Part(part.id, text["title"], shown, row, passages.get(f"if {row['verdict']}", []))

    def _contrary(self, finding: Finding) -> list[str]:
        """The claims whose verdicts in this run are not those that the finding rests on."""
        found = {claim: row["verdict"] for claim, row in self.verdicts.items()}
        return [claim for claim, needed in finding.verdicts.items() if found.get(claim) != needed]

    def written(self, template: str) -> str:
        config = self.plan.config.model_dump(exclude_none=True)
        versions = {"sbm": sbm.__version__, "Python": platform.python_version()}
        ours = [row for row in self.verdicts.values() if row["source"] == "ours"]
        papers = [row for row in self.verdicts.values() if row["source"] != "ours"]
        contrary = {claim for finding in findings() for claim in self._contrary(finding)}
        parts = {part.id: part for part in self.parts}
        return TEMPLATES.get_template(template).render(
            opening=parts.pop(OPENING),
            advice=parts.pop(ADVICE),
            parts=list(parts.values()),
            headline=next((s for s in self.exhibits if s.exhibit.name == HEADLINE), None),
            verdicts=self.verdicts,
            papers=papers,
            ours=ours,
            counts=Counter(row["verdict"] for row in papers).most_common(),
            findings=[finding for finding in findings() if not self._contrary(finding)],
            contrary=[claim for claim in self.verdicts if claim in contrary],
            folder=self.plan.output,
            is_default=self.plan.output == PUBLISHED,
            versions=versions | {name: version(name) for name in PACKAGES},
            seed=self.plan.config.seed,
            config=yaml.safe_dump(
                config, default_flow_style=None, sort_keys=False, allow_unicode=True
            ),
        )
