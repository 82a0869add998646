import pytest
import yaml
from snakemake.utils import update_config

from tests.support import ROOT
from workflow import storage
from workflow.layout import Layout
from workflow.settings import Plan, default_config, validated


def merged(changes):
    config = default_config()
    update_config(config, changes)
    return config


@pytest.mark.parametrize(
    "file",
    ["workflow/config/quick.yaml", "workflow/config/large.yaml", "tests/stored/config_v1.yaml"],
)
def test_shipped_and_stored_configs_are_valid(file):
    config = merged(yaml.safe_load((ROOT / file).read_bytes()))
    assert validated(config) == config


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"dataset": []}, "unknown key 'dataset' in the top level"),
        ({"experiments": {"regret": {"run": 3}}}, "unknown key 'run' in experiments.regret"),
        ({"datasets": [{"path": "a", "delay": 2}]}, "unknown key 'delay' in datasets"),
        ({"experiments": {"regret": {"runs": 0}}}, "experiments.regret.runs"),
        ({"seed": "lucky"}, "seed must be integer"),
        ({"version": 2}, "version"),
        ({"name": "../up"}, "name"),
        ({"datasets": ["absent.csv"]}, "absent.csv: there is no such file"),
        ({"mechanisms": ["best"]}, "unknown mechanism 'best'"),
        ({"openshop": "absent"}, "optima.csv: there is no such file"),
    ],
)
def test_a_bad_config_says_what_is_wrong(changes, message):
    with pytest.raises(SystemExit, match=message):
        Layout.of(merged(changes))


@pytest.mark.parametrize("changes", [{"datasets": ["{a}.py"]}, {"mechanisms": ["{a}.py:f"]}])
def test_a_path_that_snakemake_would_misread_is_refused(changes, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "{a}.py").touch()
    with pytest.raises(SystemExit, match="braces"):
        Layout.of(merged(changes))


def test_numbers_from_the_command_line_arrive_as_text():
    config = validated(
        merged({"datasets": "a.csv", "experiments": {"regret": {"runs": "7", "gaps": ["0.1"]}}})
    )
    assert config["datasets"] == ["a.csv"]
    assert (config["experiments"]["regret"]["runs"], config["experiments"]["regret"]["gaps"]) == (
        7,
        [0.1],
    )


def test_only_the_default_config_writes_the_committed_figures():
    assert Plan(merged({})).output == "paper_figures"
    for changes in (
        {"seed": 1},
        {"datasets": ["a.csv"]},
        {"mechanisms": ["a.py:f"]},
        {"name": "x"},
    ):
        assert Plan(merged(changes)).output.startswith("results/")


def test_names_stay_text_between_stages(tmp_path):
    names = ["NA", "None", "nan", "", "007", "=1+1"]
    storage.write_csv(tmp_path / "rows.csv", [{"agent": name, "value": None} for name in names])
    frame = storage.read_frame(tmp_path / "rows.csv")
    assert frame.agent.tolist() == names and frame.value.isna().all()
