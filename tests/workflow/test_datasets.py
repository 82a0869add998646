"""The report's section on the user's own files."""

import inspect

import pytest

import sbm
from sbm.mechanisms.registry import BUILT_IN
from workflow.experiments import Experiment
from workflow.experiments.beyond.datasets import figures, judge
from workflow.experiments.beyond.datasets.simulate import Dataset, Inputs, files
from workflow.framework import storage
from workflow.framework.prose import Prose
from workflow.presentation.canvas import Canvas
from workflow.stages import check, generate, run

NAME = "=$x^$ {{ 1 + 1 }}"


def entry(folder, content, **options):
    path = folder / f"{len(list(folder.iterdir()))}.csv"
    path.write_text(content)
    return {"path": str(path), "delays": 1, "horizon": 4} | options


def simulated(folder, *datasets):
    """Through the files that the stages pass on, as in a run."""
    experiment, tasks, raw = Experiment("datasets"), folder / "tasks.json", folder / "raw.json"
    settings = Inputs(samples=20, datasets=datasets)
    storage.write_json(tasks, generate.generate(experiment, settings, 1))
    storage.write_json(raw, run.run(experiment, storage.read_json(tasks), 0, 1))
    check.write_evidence(folder, [raw])
    return storage.Evidence(folder.glob("dataset_*.csv"))


def paragraphs(data):
    prose = Prose(Experiment("datasets").file("text.md"), {})
    return prose.paragraphs("datasets", "text", **judge.datasets.facts(data))


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("datasets")
    ranks = entry(folder, "name,a,b\nAnn,1,2\nBo,1,2", layout="ranks", name=NAME)
    return simulated(folder, ranks, entry(folder, "a,b\n3,1\n1,3", name="rated"))


def test_the_config_passes_the_options_on(tmp_path):
    content = "name,4,b,Why?\nAnn,99,1,far\nBo,1,2,near"
    given = entry(tmp_path, content, layout="ranks", header=True, ignore=4, missing=[99, "none"])
    settings = Inputs(samples=1, datasets=[given])
    (task,) = files(Inputs.model_validate_json(settings.model_dump_json()), None)
    assert isinstance(task.instance, sbm.BordaInstance) and task.instance.services == ("4", "b")
    assert task.instance.rewards.tolist() == [[0, 1], [1, 0]]


def test_the_config_takes_every_option_of_load(tmp_path):
    assert set(Dataset.model_fields) == {"name", *inspect.signature(sbm.load).parameters}
    content = "name,a,b\nSum,No,Yes\nSum,Yes,Maybe"
    given = entry(tmp_path, content, scale=["No", "Maybe", "Yes"], repeated="last", literal=True)
    (task,) = files(Inputs(samples=1, datasets=[given]), None)
    assert task.instance.rewards.tolist() == [[2 / 3, 1 / 3]]
    assert "'Sum' likes 'a' most" in task.notices


@pytest.mark.parametrize(
    "options",
    [
        {"layout": "wide"},
        {"ignore": [1.5]},
        {"missing": False},
        {"scale": [False, "Maybe", True]},
        {"repeated": "both"},
    ],
)
def test_a_wrong_option_is_named(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        Dataset(path="a.csv", **options)


@pytest.mark.slow
def test_the_worst_case_stands_beside_the_borda_figure(mixed):
    """Both rank a first, and get each service half of the time under RRSD: 1 a step in all.

    That is optimal for Borda scores. If one values only a and the other both, 3/2 is possible.
    """
    table = list(figures.datasets_table.build(mixed))
    ranked, rated = (row for row in table if row["mechanism"] == "RRSD")
    assert (ranked["dataset"], ranked["distortion"]) == (NAME, "1.00 (Borda)")
    assert ranked["worst case"] == "1.50 (proven)"
    assert (rated["distortion"], rated["worst case"]) == ("1.00", "")
    rows = dict(judge.results(mixed))[NAME]
    assert set(rows.mechanism) == set(BUILT_IN) and (rows.lower <= rows.worst_upper + 1e-8).all()


@pytest.mark.slow
def test_the_text_and_the_figure_say_which_is_which(mixed):
    ranked, rated, *_ = paragraphs(mixed)
    assert ranked.startswith(NAME) and "Under Borda" in ranked and "1.50 (proven)" in ranked
    assert "Borda" not in rated and "worst" not in rated
    canvas = Canvas()
    figures.datasets.draw(canvas, mixed)
    assert {p["panel"]: p["x"] for p in canvas.points if p["series"] == "RRSD"} == pytest.approx(
        {
            f"{NAME}: Borda scores": 1,
            f"{NAME}: worst-case rewards": 2 / 3,
            "rated": 1,
        },
        rel=1e-3,
    )


@pytest.mark.slow
def test_ratings_alone_get_no_worst_case(tmp_path):
    data = simulated(tmp_path, entry(tmp_path, "a,b\n3,1"))
    assert "worst case" not in next(iter(figures.datasets_table.build(data)))
    assert "Borda" not in " ".join(paragraphs(data))
