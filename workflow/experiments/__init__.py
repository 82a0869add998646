"""The experiments. Each is a folder with a text.md, under paper/ or beyond/."""

from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from inspect import ismodule
from pathlib import Path
from typing import TYPE_CHECKING, Any

from workflow.framework.claims import Certificate, Claim, Section
from workflow.framework.options import BaseSettings
from workflow.framework.sweeps import Sweep
from workflow.presentation.exhibits import Figure, Table

if TYPE_CHECKING:
    from workflow.framework.prose import Prose

# The order of claims.csv. A folder that is not listed comes after these.
ORDER = (
    "introduction",
    "summary",
    "deterministic",
    "randomised",
    "incentives",
    "distortion",
    "proof_steps",
    "derandomised",
    "trivial",
    "regret",
    "misranking",
    "ic_regret",
    "exploration",
    "hardness",
    "optimal",
    "headline",
    "delays",
    "topup",
    "quota",
    "scarcity",
    "truthful",
    "scaling",
    "tradeoff",
    "datasets",
    "openshop",
)
FOLDERS = {file.parent.name: file.parent for file in Path(__file__).parent.glob("*/*/text.md")}
NAMES = [name for name in dict.fromkeys([*ORDER, *sorted(FOLDERS)]) if name in FOLDERS]
# These run only when the config key of the same name is set.
OPTIONAL = ("datasets", "openshop", "planners")


@dataclass(frozen=True)
class Experiment:
    """A folder. Each module is imported only when it is asked for, and any may be absent."""

    name: str

    @property
    def group(self) -> str:
        """`paper` if it replicates the paper, and `beyond` if it is our own."""
        return FOLDERS[self.name].parent.name

    def file(self, name: str) -> Path:
        return FOLDERS[self.name] / name

    def _names(self, module: str) -> dict[str, Any]:
        exists = self.file(f"{module}.py").exists()
        return (
            vars(import_module(f"{__name__}.{self.group}.{self.name}.{module}")) if exists else {}
        )

    def _declared(self, module: str, *kinds: type) -> list[Any]:
        return [value for value in self._names(module).values() if isinstance(value, kinds)]

    @property
    def settings_type(self) -> type[BaseSettings]:
        return self._names("simulate")["Settings"]

    @property
    def inputs_type(self) -> type[BaseSettings]:
        """Its settings and, if it is optional, the config key that names the user's files."""
        return self._names("simulate").get("Inputs", self.settings_type)

    @property
    def sweeps(self) -> list[Sweep]:
        return self._declared("simulate", Sweep)

    @property
    def compares(self) -> bool:
        """Whether it runs the config's mechanisms, the user's among them."""
        return any(sweep.per_mechanism for sweep in self.sweeps)

    @property
    def parts(self) -> list[Claim | Section]:
        return self._declared("judge", Claim, Section)

    @property
    def claims(self) -> list[Claim]:
        return self._declared("judge", Claim)

    @property
    def whole_run(self) -> bool:
        """Whether its judge.py sets WHOLE_RUN, to quote the worst that any experiment found."""
        return bool(self._names("judge").get("WHOLE_RUN"))

    @property
    def quotes(self) -> tuple[str, ...]:
        """The claims that its judge.py names in QUOTES. It reads their verdicts, and the pool."""
        return tuple(self._names("judge").get("QUOTES", ()))

    @property
    def reads(self) -> list["Experiment"]:
        """Itself, and those that its judge.py names in READS, or all that every run has."""
        always = [name for name in NAMES if name not in (self.name, *OPTIONAL)]
        others = always if self.whole_run else self._names("judge").get("READS", ())
        return [self, *map(Experiment, others)]

    @property
    def certificates(self) -> list[Certificate]:
        return self._declared("certify", Certificate)

    @property
    def exhibits(self) -> list[Figure | Table]:
        return self._declared("figures", Figure, Table)

    @cached_property
    def prose(self) -> "Prose":
        """Its text.md, which may use the constants and modules of its simulate.py and judge.py."""
        from workflow.framework.prose import Prose  # simulations do not need Jinja2

        names = self._names("simulate") | self._names("judge")
        return Prose(
            self.file("text.md"), {k: v for k, v in names.items() if k.isupper() or ismodule(v)}
        )


ALL = [Experiment(name) for name in NAMES]
