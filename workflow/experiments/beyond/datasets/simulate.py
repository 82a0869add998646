import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, StrictFloat, StrictInt, StrictStr, field_validator

import sbm
from sbm.files.options import Layout
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.registry import describe
from sbm.model import limits
from workflow.framework.options import BaseSettings, Count, Whole, WithPath
from workflow.framework.sweeps import (
    Bracket,
    Effort,
    Label,
    Row,
    Rows,
    Seeds,
    Task,
    sweep,
)
from workflow.measure import measuring

USER_SAMPLES = 100
# Strict, since column 3 is not the heading "3", and YAML reads a bare No as false.
Column = StrictInt | StrictStr
Mark = StrictInt | StrictFloat | StrictStr


class Dataset(WithPath):
    """A `name`, and the arguments of `sbm.load`."""

    name: Annotated[str, Field(min_length=1)] | None = None
    delays: Annotated[Whole | list[Whole] | str | None, Field(union_mode="left_to_right")] = None
    horizon: Count | None = None
    layout: Layout | None = None
    ignore: Column | list[Column] | None = None
    missing: Mark | list[Mark] | None = None
    unranked: Literal["last", "never"] | None = None
    header: bool | None = None
    agent_column: bool | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    sheet: str | None = None
    scale: str | list[str] | None = None
    repeated: Literal["first", "last"] | None = None
    reverse: bool | None = None
    literal: bool | None = None

    @field_validator("scale", mode="before")
    @classmethod
    def _words(cls, given: object) -> object:
        if isinstance(given, list) and not all(isinstance(word, str) for word in given):
            raise ValueError(
                "put each word in quotes, since YAML reads a bare No or Yes as a boolean"
            )
        return given


class Settings(BaseSettings):
    samples: Count


class Inputs(Settings):
    datasets: list[Dataset]

    def files(self) -> list[str | Path]:
        return [f for each in self.datasets for f in (each.path, each.delays) if isinstance(f, str)]


def files(settings: Inputs, seeds: Seeds) -> Iterator[Task]:
    names = [entry.name or Path(entry.path).name for entry in settings.datasets]
    for number, (name, entry) in enumerate(zip(names, settings.datasets, strict=True), 1):
        with warnings.catch_warnings(record=True, action="always", category=sbm.Notice) as notices:
            instance = sbm.load(**entry.model_dump(exclude={"name"}, exclude_none=True))
        yield Task(
            dataset=Label(name if names.count(name) == 1 else f"{name} ({number})"),
            n=instance.n,
            s=instance.s,
            longest_delay=int(instance.delays.max()),
            notices=Label(" ".join(f"{notice.message}." for notice in notices)),
            samples=Effort(settings.samples),
            instance=instance,
        )


def horizons(mechanism: Mechanism, instance: sbm.Instance) -> list[int]:
    """The user's horizon and, for a mechanism with segments, one at which each is that long."""
    count = describe(mechanism).segments(instance.n)
    fits = 1 < count <= limits.MAX_PAIRS and count * instance.horizon <= limits.MAX_HORIZON
    return [instance.horizon] + [count * instance.horizon] * fits


def worst_case(mechanism: Mechanism, instance: sbm.Instance, seed: int, samples: int) -> Row:
    """The distortion over all rewards that fit the rankings."""
    worst = sbm.worst_distortion(mechanism, instance, samples=samples, seed=seed)
    return {
        "worst": Bracket(worst.lower, worst.upper),
        "worst_label": worst.label,
        "worst_coarse": worst.coarse,
    }


@sweep(files)
def dataset_optimum(task: Task) -> Rows:
    return measuring.optima(task.instance, horizons, task.seed, effort=0.5)


@sweep(files, per_mechanism=True)
def dataset_welfare(task: Task, mechanism: Mechanism) -> Rows:
    samples = task.samples if describe(mechanism).built_in else min(task.samples, USER_SAMPLES)
    for horizon in horizons(mechanism, task.instance):
        instance = task.instance.with_horizon(horizon)
        row = measuring.welfare(mechanism, instance, task.seed, samples)
        if isinstance(instance, sbm.BordaInstance):
            row |= worst_case(mechanism, instance, task.seed, samples)
        yield {"horizon": horizon, "stretched": horizon > task.instance.horizon} | row


@sweep(files)
def dataset_schedules(task: Task) -> Rows:
    market = task.instance.market.with_horizon(min(task.instance.horizon, 100))
    return measuring.uses({f"{task.dataset}: one run of RRSD": sbm.rrsd(market, seed=task.seed)})
