"""What `load` keeps of a file that holds only rankings."""

import json
import pickle

import pytest

import sbm

pytestmark = pytest.mark.filterwarnings("ignore::sbm.Notice")

BALLOTS = {
    "1,2,3,4": (4, (1, 2, 3, 4)),
    "1,2,3": (3, (1, 2, 3)),
    "4,2,{1,3}": (4, (1, 2, 4)),
    "4,2": (2, (1, 2)),
    "{3,2},1": (3, (2, 3)),
    "{1,2,3,4}": (4, (4,)),
    "": (0, (4,)),
}


@pytest.fixture
def instance(tmp_path):
    lines = "".join(f"1: {ballot}\n" for ballot in BALLOTS)
    (tmp_path / "votes.toi").write_text("# NUMBER ALTERNATIVES: 4\n" + lines)
    return sbm.load(tmp_path / "votes.toi")


def test_last_unranked_and_tied_services_are_told_apart(instance):
    assert instance.rewards[0].tolist() == instance.rewards[1].tolist()
    assert list(zip(instance.ranked, instance.tie_ends, strict=True)) == list(BALLOTS.values())


def test_it_equals_the_plain_instance_and_outlives_copying(instance, tmp_path):
    plain = sbm.Instance(instance.rewards, 3, 100, services="1234")
    assert plain == instance and instance == plain
    sbm.save(instance, tmp_path / "saved.json")
    for copy in (
        pickle.loads(pickle.dumps(instance)),
        instance.with_horizon(7).with_horizon(100),
        sbm.load(tmp_path / "saved.json"),
    ):
        assert isinstance(copy, sbm.BordaInstance)
        assert copy == instance and copy.tie_ends == instance.tie_ends
    sbm.save(plain, tmp_path / "saved.json")
    assert type(sbm.load(tmp_path / "saved.json")) is sbm.Instance


@pytest.mark.parametrize(
    ("ranked", "message"),
    [(4, "one count for each"), ([2] * 7, "3 to 4 services, not 2"), ([5] * 7, "not 5")],
)
def test_saved_counts_must_fit_the_rewards(instance, tmp_path, ranked, message):
    path = tmp_path / "saved.json"
    sbm.save(instance, path)
    path.write_text(json.dumps(json.loads(path.read_text()) | {"ranked": ranked}))
    with pytest.raises(ValueError, match=message):
        sbm.load(path)
