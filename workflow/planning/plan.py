"""What a config asks for, and where the results go. The rules take their paths from here."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from sbm.mechanisms.registry import BUILT_IN, RECORDS
from workflow.experiments import ALL, OPTIONAL, Experiment
from workflow.framework.errors import exiting_on
from workflow.framework.options import BaseSettings
from workflow.planning.settings import Config, Plugin, published_config, validated
from workflow.presentation.exhibits import Figure, Table
from workflow.presentation.options import FigureOptions

PUBLISHED = "paper_figures"
COMMITTED = Path(__file__).parents[2] / PUBLISHED  # a wheel has none


def _input_file(key: str, file: str | Path) -> Path:
    if not Path(file).is_file():
        raise ValueError(f"config: {key}: {file}: there is no such file")
    if "{" in str(file):
        raise ValueError(f"config: {key}: {file}: Snakemake reads braces as wildcards; rename it")
    return Path(file)


def _by_key(section: str, plugins: list[Plugin]) -> dict[str, Plugin]:
    """Each under a name that is safe in a path. Raises ValueError if two could be confused."""
    found: dict[str, Plugin] = {}
    for plugin in dict.fromkeys(plugins):
        file, _, function = plugin.path.rpartition(":")
        if section == "planners" and not (file.endswith(".py") and function.isidentifier()):
            raise ValueError(f"config: planners: write file.py:function, not {plugin.path!r}")
        stem = _input_file(section, plugin.file).stem
        key = re.sub(r"\W", "_", f"user_{stem}_{function}", flags=re.ASCII)
        if key in found:
            raise ValueError(f"config: {plugin.path} and {found[key].path} need different names")
        ours = [name.lower() for r in RECORDS.values() for name in (r.name, r.label, "BRRSD")]
        if plugin.label.lower() in (*ours, *(other.label.lower() for other in found.values())):
            raise ValueError(f"config: {section}: the name {plugin.label!r} is already taken")
        found[key] = plugin
    return found


@dataclass(frozen=True)
class Plan:
    config: Config

    @classmethod
    def of(cls, config: dict[str, Any]) -> Self:
        """Stop at once, with one message, if the config or a file that it names is wrong."""
        with exiting_on(ValueError):
            plan = cls(validated(config))
            for experiment in plan.simulated:
                plan.user_files(experiment)
                plan.raw(experiment)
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
    def pool(self) -> str:
        return f"{self.output}/pool.csv"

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

    def judges(self, *claims: str) -> list[Experiment]:
        """The experiments of these claims, and of those that they rest on, however indirectly."""
        owners = [self.owners[claim] for claim in claims]
        premises = [p for e in owners for c in e.claims if c.id in claims for p in c.rests_on]
        return list(dict.fromkeys(owners + (self.judges(*premises) if premises else [])))

    def grounds(self, *claims: str) -> list[Experiment]:
        """The experiments whose evidence these claims read."""
        return list(dict.fromkeys(each for own in self.judges(*claims) for each in own.reads))

    def chosen_for(self, experiment: Experiment) -> list[str]:
        """The config's `compare`, in the library's order, if the experiment compares at all."""
        chosen = self.config.compare or ()
        return [name for name in BUILT_IN if name in chosen and experiment.compares]

    def plugins_in(self, experiment: Experiment) -> dict[str, Plugin]:
        """The user's mechanisms or planners that the experiment runs."""
        if any(sweep.per_planner for sweep in experiment.sweeps):
            return _by_key("planners", self.config.planners)
        theirs = [each for each in self.config.mechanisms if each.path not in BUILT_IN]
        return _by_key("mechanisms", theirs) if experiment.compares else {}

    def mechanisms_in(self, experiment: Experiment) -> dict[str, str]:
        """What the evidence calls each mechanism, under a name that is safe in a path."""
        theirs = {key: plugin.label for key, plugin in self.plugins_in(experiment).items()}
        return {name: name for name in self.chosen_for(experiment) or BUILT_IN} | theirs

    def inputs(self, experiment: Experiment) -> BaseSettings:
        """All that decides the experiment's tasks, apart from the seed."""
        name, kind = experiment.name, experiment.inputs_type
        own = getattr(self.config.experiments, name).model_dump(exclude={"shards"})
        reads_files = name in OPTIONAL and name in kind.model_fields
        return kind(**own, **({name: getattr(self.config, name)} if reads_files else {}))

    def user_files(self, experiment: Experiment) -> list[Path]:
        return [_input_file(experiment.name, file) for file in self.inputs(experiment).files()]

    def _shards(self, experiment: Experiment, *folders: str) -> list[str]:
        shards = getattr(self.config.experiments, experiment.name).shards
        return [f"{self.work}/raw/{f}/{k}-of-{shards}.json" for f in folders for k in range(shards)]

    def user_raw(self, experiment: Experiment) -> list[str]:
        folders = (f"{experiment.name}/{key}" for key in self.plugins_in(experiment))
        return self._shards(experiment, *folders)

    def raw(self, experiment: Experiment) -> list[str]:
        """Our mechanisms share their code and their jobs. Each of the user's has its own."""
        return self._shards(experiment, experiment.name) + self.user_raw(experiment)

    def evidence(self, *experiments: Experiment) -> list[str]:
        names = (sweep.name for experiment in experiments for sweep in experiment.sweeps)
        return [f"{self.output}/evidence/{name}.csv" for name in dict.fromkeys(names)]

    @cached_property
    def figures(self) -> FigureOptions:
        """The config's, with the PNG that the report shows and the PDF that the article does."""
        formats = list(dict.fromkeys(["png", "pdf", *self.config.figures.formats]))
        return self.config.figures.model_copy(update={"formats": formats})

    def files(self, exhibit: Figure | Table) -> list[str]:
        if isinstance(exhibit, Figure):
            endings = [*self.figures.formats, "csv"]
            return [f"{self.output}/figures/{exhibit.name}.{end}" for end in endings]
        endings = ["csv", "tex", *["md"] * exhibit.markdown]
        return [f"{self.output}/tables/{exhibit.name}.{end}" for end in endings]

    def exhibits(self, *experiments: Experiment) -> list[str]:
        return [file for e in experiments for exhibit in e.exhibits for file in self.files(exhibit)]

    def caption(self, exhibit: str) -> str:
        return f"{self.work}/captions/{exhibit}.rst"
