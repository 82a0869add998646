"""The content of the report and of the figures' README, read from the result files."""

import json
import os
import platform
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

import yaml

import sbm
from workflow import experiments, storage
from workflow.experiment import Claim, Figure, Table
from workflow.presentation.markup import Html, Markdown
from workflow.settings import PUBLISHED, Plan, default_config

PLAN_VARIABLE = "SBM_CONFIG"
PACKAGES = ("numpy", "numba", "scipy", "ortools", "pandas", "matplotlib", "seaborn", "snakemake")
LEGEND = (
    "There are n agents, s services and T steps; D̃ is the longest delay. 'reproduced' means that"
    " the claim held on everything tried, which is evidence and not proof. 'corrected' means that"
    " it holds under a stated repair. 'counterexample' means that a family of instances contradicts"
    " it. Those two verdicts each need a certificate that workflow/verify.py has accepted."
    " docs/errata.md has the readings and the proofs."
)
UNEXPECTED = (
    "The evidence does not support the usual reading of this claim; see the rule and the"
    " measurements above."
)


class Report:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.folder = plan, Path(plan.output)
        self.verdict_rows = {
            row["claim"]: row for row in storage.read_text_rows(self.folder / "claims.csv")
        }
        self.experiments = {name: experiments.load(name) for name in plan.experiments}
        sweeps = [sweep.name for each in self.experiments.values() for sweep in each.sweeps]
        self.data = storage.read_evidence(
            self.folder / "evidence" / f"{name}.csv" for name in sweeps
        )

    @classmethod
    def of_this_run(cls) -> "Report":
        """The run that is executing the notebook; opened by hand, the default run."""
        config = os.environ.get(PLAN_VARIABLE)
        return cls(Plan(json.loads(config) if config else default_config()))

    def verdicts(self, out: Markdown) -> Iterator[str]:
        yield out.heading("Verdicts")
        if self.plan.output != PUBLISHED:
            yield out.paragraph(
                f"This run changes the default config. Its files are in {self.plan.output}."
            )
        columns = ("claim", "verdict", "statement")
        yield out.table([{key: row[key] for key in columns} for row in self.verdict_rows.values()])
        yield out.paragraph(LEGEND)

    def _exhibit(self, out: Markdown, exhibit: Figure | Table) -> str:
        if isinstance(exhibit, Figure):
            return out.figure(self.folder / "figures" / f"{exhibit.name}.png", exhibit.caption)
        return out.table(
            storage.read_text_rows(self.folder / "tables" / f"{exhibit.name}.csv"), exhibit.caption
        )

    def _claim(self, out: Markdown, claim: Claim) -> Iterator[str]:
        row = self.verdict_rows[claim.id]
        yield out.heading(f"{claim.title} ({claim.id}): {row['verdict']}", claim.id)
        yield out.paragraph(claim.statement, "The claim.")
        yield out.paragraph(claim.method, "What we ran.")
        yield from (self._exhibit(out, exhibit) for exhibit in claim.exhibits)
        yield out.paragraph(row["measured"], "What we measured.")
        yield out.paragraph(claim.rule, "The rule.")
        conclusions = {str(verdict): text for verdict, text in claim.conclusions.items()}
        yield out.paragraph(conclusions.get(row["verdict"], UNEXPECTED), "What we conclude.")
        yield out.files([row[key] for key in ("evidence", "certificate") if row[key]])

    def findings(self, out: Markdown) -> Iterator[str]:
        for experiment in self.experiments.values():
            for claim in experiment.claims:
                yield from self._claim(out, claim)
            for section in experiment.sections:
                yield out.heading(section.title)
                yield from map(out.paragraph, section.text(self.data))
                yield from (self._exhibit(out, exhibit) for exhibit in section.exhibits)

    def provenance(self, out: Html) -> Iterator[str]:
        versions = {"sbm": sbm.__version__, "Python": platform.python_version()}
        yield out.heading("Versions, seed and config")
        yield out.table([versions | {name: version(name) for name in PACKAGES}])
        yield out.paragraph(f"Every random draw derives from the seed {self.plan.config['seed']}.")
        config = yaml.safe_dump(
            self.plan.config, default_flow_style=None, sort_keys=False, allow_unicode=True
        )
        yield f"<pre>{out.text(config)}</pre>"

    def readme(self) -> str:
        out = Markdown()
        intro = (
            "# Results\n\nA replication of Bishop, Chan, Mandal and Tran-Thanh, *Sequential Blocked"
            " Matching*, AAAI 2022. The pipeline generates this whole folder: edit `workflow/`, not"
            " these files. `tables/` has each table as CSV and LaTeX, and `worst_cases/` the"
            " instances that the searches found."
        )
        return "\n\n".join([intro, *self.verdicts(out), *self.findings(out)]) + "\n"
