"""The config, checked."""

import re
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal

import yaml
from pydantic import AfterValidator, Field, ValidationError, create_model

from sbm.mechanisms.plugins import split_name
from sbm.mechanisms.registry import BUILT_IN
from workflow import experiments
from workflow.experiments.beyond.datasets.simulate import Dataset
from workflow.framework.options import Options, Several, Whole, WithPath
from workflow.presentation.options import FigureOptions

DEFAULTS = Path(__file__).parents[1] / "config/default.yaml"
# The folders of the default run, beside which a named run's folder would sit.
RESERVED = "benchmarks captions claims logs paper_figures raw ready tasks timings verified"


def _folder_name(name: str) -> str:
    if not re.fullmatch("[A-Za-z0-9_-]+", name) or name in RESERVED.split():
        raise ValueError(f"use letters, digits, _ and -, and none of {RESERVED}; not {name!r}")
    return name


class Plugin(WithPath):
    """A user's mechanism or planner: `file.py:function`, and the name to show it under."""

    name: Annotated[str, Field(pattern=r"^\S(.*\S)?$")] | None = None

    @property
    def file(self) -> Path:
        return split_name(self.path)[0]

    @property
    def label(self) -> str:
        """What the evidence calls it."""
        return self.name or self.path


# An experiment whose Settings all have defaults needs no entry in the config.
_sections: dict[str, Any] = {
    each.name: (each.settings_type, Field(default={}, validate_default=True))
    for each in experiments.ALL
    if each.sweeps
}
ExperimentSettings = create_model("ExperimentSettings", __base__=Options, **_sections)


class Config(Options):
    version: Annotated[Whole, Field(ge=1, le=1)]
    name: Annotated[str, AfterValidator(_folder_name)]
    seed: Annotated[Whole, Field(ge=0)]
    datasets: Several[Dataset]
    mechanisms: Several[Plugin]
    planners: Several[Plugin]
    compare: Annotated[Several[Literal[*BUILT_IN]], Field(min_length=1)] | None  # type: ignore[valid-type]
    figures: FigureOptions
    reuse: bool
    openshop: str | None
    experiments: ExperimentSettings  # type: ignore[valid-type]


def validated(config: dict[str, Any]) -> Config:
    """Raises ValueError, naming the first key that is wrong."""
    try:
        return Config.model_validate(config)
    except ValidationError as error:
        first = error.errors()[0]
    place = ".".join(map(str, first["loc"])) or "the top level"
    reason = first.get("ctx", {}).get("error") or f"{first['msg']}, not {first['input']!r}"
    raise ValueError(f"config: {place}: {reason}")


def default_config() -> dict[str, Any]:
    return yaml.safe_load(DEFAULTS.read_text(encoding="utf-8"))


@cache
def published_config() -> Config:
    return validated(default_config())
