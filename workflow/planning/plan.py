"""What a config asks for, and where the results go. The rules take their paths from here."""

import re
import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from sbm.mechanisms.plugins import split_name
from sbm.mechanisms.registry import BUILT_IN
from workflow.experiments import ALL, OPTIONAL, Experiment
from workflow.framework.options import BaseSettings
from workflow.planning.settings import Config, published_config, validated
from workflow.presentation.exhibits import Figure, Table

PUBLISHED = "paper_figures"


def _input_file(key: str, file: str | Path) -> Path:
    if not Path(file).is_file():
        raise ValueError(f"config: {key}: {file}: there is no such file")
    if "{" in str(file):
        raise ValueError(f"config: {key}: {file}: Snakemake reads braces as wildcards; rename it")
    return Path(file)


@dataclass(frozen=True)
class Plan:
    config: Config

    @classmethod
    def of(cls, config: dict[str, Any]) -> Self:
        """Stop at once, with one message, if the config or a file that it names is wrong."""
        try:
            plan = cls(validated(config))
            for experiment in plan.simulated:
                plan.user_files(experiment)
                plan.raw(experiment)
        except ValueError as error:
            sys.exit(f"error: {error}")
        return plan

    @property
    def work(self) -> str:
        return "results" if self.config.name == "full" else f"results/{self.config.name}"

    @cached_property
    def output(self) -> str:
        """Only the unchanged default config may write the committed figures."""
        return PUBLISHED if self.config == published_config() else f"{self.work}/{PUBLISHED}"

    @property
    def verdicts(self) -> str:
        return f"{self.output}/claims.csv"

    @property
    def experiments(self) -> list[Experiment]:
        return [e for e in ALL if e.name not in OPTIONAL or getattr(self.config, e.name)]

    @property
    def simulated(self) -> list[Experiment]:
        return [experiment for experiment in self.experiments if experiment.sweeps]

    @cached_property
    def owners(self) -> dict[str, Experiment]:
        """The experiment that each claim belongs to."""
        return {claim.id: each for each in self.experiments for claim in each.claims}

    @cached_property
    def certified(self) -> list[str]:
        return [certificate.id for each in self.experiments for certificate in each.certificates]

    def judges(self, claim: str) -> list[Experiment]:
        """The experiments of a claim, and of those that it rests on, however indirectly."""
        (own,) = (each for each in self.owners[claim].claims if each.id == claim)
        others = [each for premise in own.rests_on for each in self.judges(premise)]
        return list(dict.fromkeys([self.owners[claim], *others]))

    def grounds(self, claim: str = "") -> list[Experiment]:
        """The experiments whose evidence one claim reads, or else all that may refute a claim."""
        if claim:
            return list(dict.fromkeys(each for own in self.judges(claim) for each in own.reads))
        return [each for each in self.experiments if each.name not in OPTIONAL or each.claims]

    @cached_property
    def user_mechanisms(self) -> dict[str, str]:
        """Each one's `file.py:function`, under a name that is safe in a path."""
        found: dict[str, str] = {}
        for name in self.config.mechanisms:
            if name not in BUILT_IN:
                file, function = split_name(name)
                _input_file("mechanisms", file)
                key = re.sub(r"\W", "_", f"user_{file.stem}_{function}", flags=re.ASCII)
                if found.setdefault(key, name) != name:
                    raise ValueError(f"config: {name} and {found[key]} need different names")
        return found

    @property
    def mechanisms(self) -> dict[str, str]:
        return {name: name for name in BUILT_IN} | self.user_mechanisms

    def mechanism_file(self, key: str) -> Path:
        return split_name(self.user_mechanisms[key])[0]

    def inputs(self, experiment: Experiment) -> BaseSettings:
        """All that decides the experiment's tasks, apart from the seed."""
        name = experiment.name
        own = getattr(self.config.experiments, name).model_dump(exclude={"shards"})
        given = {name: getattr(self.config, name)} if name in OPTIONAL else {}
        return experiment.inputs_type(**own, **given)

    def user_files(self, experiment: Experiment) -> list[Path]:
        return [_input_file(experiment.name, file) for file in self.inputs(experiment).files()]

    def users_in(self, experiment: Experiment) -> list[str]:
        """The user's mechanisms that the experiment runs."""
        compares = any(sweep.per_mechanism for sweep in experiment.sweeps)
        return list(self.user_mechanisms) if compares else []

    def raw(self, experiment: Experiment) -> list[str]:
        """Our mechanisms share their code and their jobs. Each of the user's has its own."""
        name = experiment.name
        folders = [name, *(f"{name}/{key}" for key in self.users_in(experiment))]
        shards = getattr(self.config.experiments, name).shards
        return [f"{self.work}/raw/{f}/{k}-of-{shards}.json" for f in folders for k in range(shards)]

    def evidence(self, *experiments: Experiment) -> list[str]:
        names = (sweep.name for experiment in experiments for sweep in experiment.sweeps)
        return [f"{self.output}/evidence/{name}.csv" for name in dict.fromkeys(names)]

    def files(self, exhibit: Figure | Table) -> list[str]:
        if isinstance(exhibit, Figure):
            return [f"{self.output}/figures/{exhibit.name}.{end}" for end in ("png", "pdf", "csv")]
        return [f"{self.output}/tables/{exhibit.name}.{end}" for end in ("csv", "tex")]

    def exhibits(self, *experiments: Experiment) -> list[str]:
        return [file for e in experiments for exhibit in e.exhibits for file in self.files(exhibit)]

    def caption(self, exhibit: Figure | Table) -> str:
        return f"{self.work}/captions/{exhibit.name}.rst"
