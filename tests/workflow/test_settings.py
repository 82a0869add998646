import pytest
import yaml
from snakemake.utils import update_config

import sbm
from tests.support import ROOT
from workflow.framework import storage
from workflow.planning.plan import Plan
from workflow.planning.settings import DEFAULTS, default_config, validated


def merged(changes):
    config = default_config()
    update_config(config, changes)
    return config


@pytest.mark.parametrize(
    "file",
    [
        "workflow/config/quick.yaml",
        "workflow/config/large.yaml",
        "tests/stored/config_v1.yaml",
        "tests/stored/1.1.0/config.yaml",
        "tests/stored/1.2.0/config.yaml",
    ],
)
def test_shipped_and_stored_configs_are_valid(file):
    config = merged(yaml.safe_load((ROOT / file).read_bytes()))
    assert validated(config).model_dump(exclude_unset=True) == config


def test_a_stored_worst_case_opens_whole():
    instance = sbm.load(ROOT / "tests/stored/1.1.0/instance.json")
    assert instance.rewards.tolist() == [[0.5, 0, 0, 0.5]] * 2
    assert instance.delays.tolist() == [[1, 1, 1, 240], [240, 1, 1, 1]]
    assert (instance.horizon, instance.market.rankings) == (240, ((3, 0, 1, 2), (0, 3, 1, 2)))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"dataset": []}, "the top level: unknown key 'dataset'"),
        (
            {"experiments": {"regret": {"run": 3}}},
            "experiments.regret: unknown key 'run'; known: .*runs",
        ),
        ({"datasets": [{"path": "a", "delay": 2}]}, "datasets.0: unknown key 'delay'"),
        ({"experiments": {"regret": {"runs": 0}}}, "experiments.regret.runs"),
        ({"seed": "lucky"}, "seed: .*integer.*lucky"),
        ({"experiments": {"regret": {"runs": True}}}, "should be a number"),
        ({"experiments": {"regret": {"gaps": [0.1, 0.1]}}}, "without repeats"),
        ({"version": 2}, "version"),
        ({"name": "../up"}, "name"),
        ({"datasets": ["absent.csv"]}, "absent.csv: there is no such file"),
        ({"mechanisms": ["best"]}, "unknown mechanism 'best'"),
        ({"openshop": "absent"}, "optima.csv: there is no such file"),
    ],
)
def test_a_bad_config_says_what_is_wrong(changes, message):
    with pytest.raises(SystemExit, match=message):
        Plan.of(merged(changes))


@pytest.mark.parametrize("changes", [{"datasets": ["{a}.py"]}, {"mechanisms": ["{a}.py:f"]}])
def test_a_path_that_snakemake_would_misread_is_refused(changes, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "{a}.py").touch()
    with pytest.raises(SystemExit, match="braces"):
        Plan.of(merged(changes))


def test_numbers_from_the_command_line_arrive_as_text():
    config = validated(
        merged({"datasets": "a.csv", "experiments": {"regret": {"runs": "7", "gaps": ["0.1"]}}})
    )
    assert [dataset.path for dataset in config.datasets] == ["a.csv"]
    assert (config.experiments.regret.runs, config.experiments.regret.gaps) == (7, [0.1])


def test_what_yaml_reads_as_the_wrong_type_is_accepted():
    given = "{name: 2024, experiments: {scaling: {effort: 1e-2}, misranking: {horizon: 1e6}}}"
    config = validated(merged(yaml.safe_load(given)))
    assert (config.name, config.experiments.scaling.effort) == ("2024", 0.01)
    assert config.experiments.misranking.horizon == 10**6


def test_only_the_default_config_writes_the_committed_figures():
    assert Plan.of(merged({})).output == "paper_figures"
    for changes in (
        {"seed": 1},
        {"datasets": ["a.csv"]},
        {"mechanisms": ["a.py:f"]},
        {"name": "x"},
    ):
        assert Plan(validated(merged(changes))).output.startswith("results/")


def test_names_stay_text_between_stages(tmp_path):
    names = ["NA", "None", "nan", "", "007", "=1+1"]
    storage.write_csv(tmp_path / "rows.csv", [{"agent": name, "value": None} for name in names])
    frame = storage.read_frame(tmp_path / "rows.csv")
    assert frame.agent.tolist() == names and frame.value.isna().all()


def test_every_key_of_the_defaults_is_explained():
    """`experiments` and `shards` are explained once, above them all."""
    keys = [line for line in DEFAULTS.read_text().splitlines() if not line.startswith("#")]
    bare = {line.split()[0] for line in keys if line and "  # " not in line}
    assert bare == {"experiments:", "shards:"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"compare": ["rrsd", "nobody"]}, "compare.1: Input should be 'rrsd', .*, not 'nobody'"),
        ({"compare": []}, "compare: .* at least 1 item"),
        ({"planners": ["examples/ucb.py"]}, "planners: write file.py:function"),
        ({"planners": ["absent.py:plan"]}, "absent.py: there is no such file"),
        ({"mechanisms": [{"path": "examples/ucb.py:ucb", "name": "RRSD"}]}, "already taken"),
        ({"figures": {"formats": ["gif"]}}, "figures.formats"),
    ],
)
def test_a_wrong_choice_of_rivals_or_style_is_named(changes, message):
    with pytest.raises(SystemExit, match=message):
        Plan.of(merged(changes))
