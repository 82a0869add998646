"""The types that configs are checked against."""

import re
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

Item = TypeVar("Item")


def _numeral(value: object) -> object:
    """YAML leaves 1e7 as text, and reads yes as a number that nobody meant."""
    if isinstance(value, bool):
        raise ValueError(f"Input should be a number, not {value}")
    is_scientific = isinstance(value, str) and re.fullmatch(r"[\d.]+[eE][-+]?\d+", value)
    return float(str(value)) if is_scientific else value


def _distinct(items: list[Item]) -> list[Item]:
    if not items or len(set(items)) < len(items):
        raise ValueError(f"Input should be one or more values without repeats, not {items}")
    return items


Whole = Annotated[int, BeforeValidator(_numeral)]
Count = Annotated[Whole, Field(gt=0)]
Amount = Annotated[float, BeforeValidator(_numeral), Field(gt=0, allow_inf_nan=False)]
# `--config key=value` gives one value where a file would give a list.
Several = Annotated[list[Item], BeforeValidator(lambda v: [v] if isinstance(v, str) else v)]
Distinct = Annotated[Several[Item], AfterValidator(_distinct)]
Counts = Distinct[Count]
Amounts = Distinct[Amount]


class Options(BaseModel):
    """A part of a config. A key that it does not know is an error."""

    model_config = ConfigDict(frozen=True, coerce_numbers_to_str=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if isinstance(given, dict) and (unknown := [k for k in given if k not in cls.model_fields]):
            known = ", ".join(cls.model_fields)
            raise ValueError(f"unknown key {', '.join(map(repr, unknown))}; known: {known}")
        return given


class WithPath(Options):
    """An entry about one of the user's files. It may be given as the path alone."""

    path: str

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, given: object) -> object:
        return {"path": given} if isinstance(given, str) else given


class BaseSettings(Options):
    """An experiment's part of the config. `shards` splits its tasks, and changes no result."""

    shards: Count = 1

    def files(self) -> list[str | Path]:
        """The user's files that the experiment reads."""
        return []


class SearchSettings(BaseSettings):
    """How many random instances are measured, and how many each search evaluates."""

    instances: Count
    evaluations: Count
