"""Validate the config, and work out what it asks for and where the results go."""

import copy
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import fastjsonschema
import yaml

from sbm import validation
from sbm.calling import BUILT_IN
from sbm.files.grid import read_grid
from sbm.files.text import reading
from sbm.plugins import split_name
from workflow import experiments

CONFIG = Path(__file__).parent / "config"
PUBLISHED = "paper_figures"


@cache
def _yaml(name: str) -> Any:
    return yaml.safe_load((CONFIG / name).read_text(encoding="utf-8"))


def _schema_like(default: Any) -> dict[str, Any]:
    """An experiment takes the keys it has in default.yaml, each with a value of the same kind."""
    if isinstance(default, dict):
        properties = {key: _schema_like(value) for key, value in default.items()}
        return {"type": "object", "properties": properties, "additionalProperties": False}
    if isinstance(default, list):
        return {
            "type": "array",
            "items": _schema_like(default[0]),
            "minItems": 1,
            "uniqueItems": True,
        }
    return {"type": "integer" if isinstance(default, int) else "number", "exclusiveMinimum": 0}


def _typed(value: Any, schema: dict[str, Any]) -> Any:
    """Undo `--config`, which passes nested numbers and booleans as text."""
    kinds = schema.get("type", [])
    if isinstance(value, dict):
        return {k: _typed(v, schema.get("properties", {}).get(k, {})) for k, v in value.items()}
    if isinstance(value, list):
        return [_typed(item, schema.get("items", {})) for item in value]
    if (
        isinstance(value, str)
        and re.fullmatch(r"-?\d+(\.\d+)?", value)
        and ("integer" in kinds or "number" in kinds)
    ):
        return float(value) if "." in value else int(value)
    if isinstance(value, str) and kinds == "boolean":
        return {"true": True, "false": False}.get(value.lower(), value)
    if isinstance(value, float) and value.is_integer() and kinds == "integer":
        return int(value)
    return [value] if isinstance(value, str) and kinds == "array" else value


def validated(config: dict[str, Any]) -> dict[str, Any]:
    schema = copy.deepcopy(_yaml("schema.yaml"))
    schema["properties"]["experiments"] = _schema_like(_yaml("default.yaml")["experiments"])
    config = _typed(config, schema)
    try:
        fastjsonschema.validate(schema, config)
    except fastjsonschema.JsonSchemaValueException as error:
        place = ".".join(error.path[1:]) or "the top level"
        if error.rule == "additionalProperties":
            known = error.definition["properties"]
            unknown = ", ".join(repr(key) for key in error.value if key not in known)
            message = f"unknown key {unknown} in {place}; known: {', '.join(known)}"
        else:
            message = f"{error.message.removeprefix('data.')}, not {error.value!r}"
        raise ValueError(f"config: {message}") from None
    return config


def default_config() -> dict[str, Any]:
    return copy.deepcopy(_yaml("default.yaml"))


def published_optima(folder: str) -> dict[Path, int]:
    """The open-shop files that a folder's optima.csv lists, with their optimal makespans."""
    listing, optima = Path(folder) / "optima.csv", {}
    with reading(listing):
        grid = read_grid(listing, None, None)
        heading = [cell.lower() for cell in grid.rows[0]]
        if not {"file", "optimum"} <= set(heading) or len(grid.rows) == 1:
            raise ValueError("it needs the columns 'file' and 'optimum', and a row for each file")
        file, optimum = heading.index("file"), heading.index("optimum")
        for k, row in enumerate(grid.rows[1:], 1):
            optima[Path(folder) / row[file]] = validation.whole(
                row[optimum], grid.place(k, optimum)
            )
    return optima


def _input_file(key: str, file: str | Path) -> str:
    if not Path(file).is_file():
        raise ValueError(f"config: {key}: {file}: there is no such file")
    if "{" in str(file):
        raise ValueError(f"config: {key}: {file}: Snakemake reads braces as wildcards; rename it")
    return str(file)


@dataclass(frozen=True)
class Plan:
    """What a validated config asks for."""

    config: dict[str, Any]

    @property
    def work(self) -> str:
        return "results" if self.config["name"] == "full" else f"results/{self.config['name']}"

    @property
    def output(self) -> str:
        """Only the unchanged default config may write the committed figures."""
        return PUBLISHED if self.config == _yaml("default.yaml") else f"{self.work}/{PUBLISHED}"

    @property
    def experiments(self) -> list[str]:
        return [e for e in experiments.NAMES if e not in experiments.OPTIONAL or self.config[e]]

    @property
    def user_mechanisms(self) -> dict[str, str]:
        """Each one's `file.py:function`, under a name that is safe in a path."""
        found: dict[str, str] = {}
        for name in self.config["mechanisms"]:
            if name not in BUILT_IN:
                file, function = split_name(name)
                _input_file("mechanisms", file)
                key = re.sub(r"\W", "_", f"user_{file.stem}_{function}", flags=re.ASCII)
                if found.setdefault(key, name) != name:
                    raise ValueError(f"config: {name} and {found[key]} need different names")
        return found

    @property
    def datasets(self) -> list[dict[str, Any]]:
        return [{"path": d} if isinstance(d, str) else d for d in self.config["datasets"]]

    def shards(self, experiment: str) -> int:
        return self.config["experiments"][experiment]["shards"]

    def settings(self, experiment: str) -> dict[str, Any]:
        """All that decides the experiment's tasks."""
        own = {k: v for k, v in self.config["experiments"][experiment].items() if k != "shards"}
        given = {"datasets": self.datasets, "openshop": self.config["openshop"]}
        return (
            own
            | {"seed": self.config["seed"]}
            | {k: v for k, v in given.items() if k == experiment}
        )

    def user_files(self, experiment: str) -> list[str]:
        files: list[Any] = []
        if experiment == "datasets":
            files = [
                d[key]
                for d in self.datasets
                for key in ("path", "delays")
                if isinstance(d.get(key), str)
            ]
        if experiment == "openshop":
            files = [
                Path(self.config["openshop"]) / "optima.csv",
                *published_optima(self.config["openshop"]),
            ]
        return [_input_file(experiment, file) for file in files]
