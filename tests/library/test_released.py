"""What earlier releases offered still imports, and every result pickles."""

import gzip
import inspect
import json
import pickle
import subprocess
import sys
from importlib import import_module
from operator import attrgetter

import numpy as np
import pytest

import sbm
from sbm import families
from sbm.mechanisms.registry import RECORDS
from tests.stored.make_pickles import held
from tests.support import ROOT

NAMES = json.loads((ROOT / "tests/stored/names_v1.json").read_text())
INTERFACES = {
    "1.1.0": json.loads((ROOT / "tests/stored/interface_v1_1.json").read_text()),
    "1.2.0": json.loads((ROOT / "tests/stored/1.2.0/interface.json").read_text()),
}
PICKLES = {
    (path.parent.name, name): stored
    for path in sorted(ROOT.glob("tests/stored/*/results.pickle.gz"))
    for name, stored in pickle.loads(gzip.decompress(path.read_bytes())).items()
}
SMALL = sbm.Instance([[0.7, 0.3], [0.4, 0.6]], [[2, 3], [1, 2]], 6)


@pytest.mark.parametrize("path", NAMES)
def test_every_released_name_is_where_it_was(path):
    module, star = import_module(path), {}
    exec(f"from {path} import *", star)
    for name in NAMES[path].split():
        found = getattr(module, name)
        assert attrgetter(f"{path}.{name}".removeprefix("sbm."))(sbm) is found
        assert pickle.loads(f"c{path}\n{name}\n.".encode()) is found
        assert name in star or "__all__" in vars(module)


@pytest.mark.parametrize(("release", "path"), [(r, p) for r in INTERFACES for p in INTERFACES[r]])
def test_all_that_was_exported_or_documented_keeps_its_path_parameters_and_members(release, path):
    module, _, name = path.rpartition(".")
    found, offered = getattr(import_module(module), name), INTERFACES[release][path]
    assert name in vars(import_module(module)).get("__all__", [name])
    positional, keywords, members = (
        offered.get(key, "").split() for key in ("positional", "keywords", "members")
    )
    if positional or keywords:
        signature = inspect.signature(found)
        bound = signature.bind(*positional, **{keyword: keyword for keyword in keywords})
        assert all(given == parameter for parameter, given in bound.arguments.items())
    if "home" in offered:  # which is where a pickle looks for its class
        assert getattr(import_module(offered["home"]), name) is found
        annotated = (key for kind in found.__mro__ for key in inspect.get_annotations(kind))
        assert set(members) <= {*dir(found), *annotated}


def test_the_released_questions_about_a_mechanism_have_their_answers():
    from sbm import calling, runs

    def mine(market, seed):
        return sbm.rrsd(market, seed=seed)

    asked = (calling.name_of, calling.is_built_in, calling.is_anonymous, calling.randomness)
    assert [ask(sbm.draft) for ask in asked] == ["draft", True, True, "order"]
    assert [ask(sbm.drrsd) for ask in asked] == ["drrsd", True, False, None]
    assert [ask(mine) for ask in asked] == ["mine", False, False, "seed"]
    assert calling.BATCHES[sbm.draft] is runs.draft
    plain = runs.schedule(runs.stepwise, SMALL.market, np.arange(2))
    assert (plain.assignments == sbm.stepwise_rsd(SMALL.market, [0, 1]).assignments).all()
    assert not hasattr(calling, "never_released")


def test_a_pickle_of_the_release_opens():
    instance, schedule, result = pickle.loads(
        (ROOT / "tests/stored/results_v1.pickle").read_bytes()
    )
    assert instance == SMALL
    assert (sbm.rrsd(instance.market, [0, 1]).assignments == schedule.assignments).all()
    assert result.upper == pytest.approx(sbm.distortion(sbm.rrsd, instance).upper)


def released_part(now, then):
    """What a result holds now, less the fields that it has gained since."""
    if isinstance(then, dict):
        return {key: released_part(now[key], value) for key, value in then.items()}
    if isinstance(then, list) and any(isinstance(value, dict) for value in then):
        return [released_part(*pair) for pair in zip(now, then, strict=True)]
    return now


@pytest.mark.parametrize(("release", "name"), PICKLES)
def test_each_releases_pickles_hold_the_values_and_steps_that_it_wrote(release, name):
    stored, then = PICKLES[release, name]
    result = pickle.loads(stored)
    again = pickle.loads(pickle.dumps(result))
    assert released_part(held(result), then) == then == released_part(held(again), then)
    assert repr(result) == repr(again)
    if isinstance(result, sbm.Audit):
        assert result.advice[0] in str(result) and "<h2>The figures" in result.to_html()
        assert len(result.to_frame()) == len(result.to_dict()["mechanisms"]) > 0


def test_the_pickles_cover_every_release():
    assert {release for release, _ in PICKLES} >= {"1.0.0", "1.1.0", "1.2.0"}


def test_importing_sbm_is_light():
    code = "import sys, sbm.kernels.claiming; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert "sbm" in loaded and not {"numba", "scipy", "pandas", "matplotlib"} & set(loaded)


def test_every_result_is_exported_and_pickles():
    results = [
        SMALL,
        SMALL.market,
        sbm.expected_welfare(sbm.rrsd, SMALL),
        sbm.optimum(SMALL),
        sbm.distortion(sbm.rrsd, SMALL),
        sbm.incentive_ratio(sbm.rrsd, SMALL),
        sbm.worst_distortion(sbm.rrsd, SMALL),
        (audit := sbm.audit(SMALL, sbm.rrsd)),
        audit["rrsd"],
        audit["rrsd"].budget,
        sbm.worst_rewards(sbm.rrsd, SMALL.market),
        sbm.shortest_open_shop([[1]]),
        sbm.learning_regret(SMALL, runs=2),
        sbm.explore(SMALL.delays, 2),
        sbm.brrsd(SMALL),
    ]
    for result in results:
        copy = pickle.loads(pickle.dumps(result))
        assert type(copy) is getattr(sbm, type(result).__name__) and repr(copy) == repr(result)
    assert not pickle.loads(pickle.dumps(SMALL, protocol=4)).delays.flags.writeable
    assert pickle.loads(pickle.dumps(RECORDS)).keys() == RECORDS.keys()


def test_unwritten_schedules_pickle_at_a_billion_steps():
    long = SMALL.with_horizon(10**9)
    schedules = [
        *(run(long.market) for run in (sbm.rrsd, sbm.stepwise_rsd, sbm.spaced_rsd, sbm.drrsd)),
        *(run(long.market) for run in (sbm.drrsd_cyclic, sbm.phased_rrsd, sbm.tiered_rsd)),
        sbm.brrsd(long),
        sbm.explore(long.delays, 10**8),
        sbm.optimum(families.own_service(2, 3, 10**9)).schedule,
        sbm.optimum(sbm.Instance([[0.5, 0.5]], 2, 10**9), effort=0).schedule,
    ]
    for schedule in schedules:
        stored = pickle.dumps(schedule)
        copy = pickle.loads(stored)
        assert len(stored) < 10**5 and (copy.counts == schedule.counts).all()
        assert copy.first_steps(9).max() >= 0
        assert (copy.first_steps(9) == schedule.first_steps(40)[:9]).all()
