import json
from functools import partial

import numpy as np
import openpyxl
import pytest

import sbm
from sbm import families, limits
from sbm.files import grid, preflib, tables
from tests.reading import INPUTS, write_and_load
from tests.support import ROOT, outside

pytestmark = pytest.mark.filterwarnings("ignore::sbm.Notice")

CLEAN = "name,Café,Van\nZoë,1.5,0.5\nBo,1,3\n"
EXPECTED = sbm.Instance(
    [[0.75, 0.25], [0.25, 0.75]], 3, 100, agents=["Zoë", "Bo"], services=["Café", "Van"]
)
TIED = "# NUMBER ALTERNATIVES: 4\n# NUMBER VOTERS: 3\n# ALTERNATIVE NAME 1: a\n2: 3, {1, 2}\n1: 4\n"


@pytest.fixture
def load(tmp_path):
    return partial(write_and_load, tmp_path)


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(encoding)
            for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
        ),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("\n", ",,\n,,\n\n"),
        CLEAN.replace(",", " ,\u00a0"),
        CLEAN.replace("é", "e\u0301"),
        "Our ratings\n\n" + CLEAN,
        "Our ratings,,\n" + CLEAN,
        "Our ratings, spring term\n" + CLEAN,
        ',Café,Van\n"Zoë","75%","25%"\nBo,1/4,3/4',
    ],
)
def test_a_file_as_people_save_it_reads_like_the_clean_one(load, content):
    assert load(content) == EXPECTED


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Our ratings"],
        [],
        [None, "name", "Café", "Van"],
        [None, "Zoë", 1.5, 0.5],
        [None, "Bo", 1, "3"],
    ):
        book.active.append(row)
    book.save(tmp_path / "data.xlsx")
    assert sbm.load(tmp_path / "data.xlsx") == EXPECTED
    book.create_sheet("notes").append(["x"])
    book.save(tmp_path / "data.xlsx")
    with pytest.raises(ValueError, match="`sheet`"):
        sbm.load(tmp_path / "data.xlsx")
    assert sbm.load(tmp_path / "data.xlsx", sheet="Sheet") == EXPECTED


@pytest.mark.parametrize(
    ("content", "agents", "services"),
    [
        ("1,2,3\n3,2,1", "01", "012"),
        ("a,b,c\n1,2,3\n3,2,1", "01", "abc"),
        ("x,1,2,3\ny,3,2,1", "xy", "012"),
        ("user_id,a,b\n7,1,2\n3,2,1", "73", "ab"),
        (",0,1\n0,0.5,0.5\n1,0.2,0.8", "01", "01"),
        ("a,b,userid\n1,2,7\n2,1,3", "73", "ab"),
        ("a,b,c\n80,10,10\n70,20,10", "01", "abc"),
        ("Madrid,b\n4,2\n3,5", "01", ["Madrid", "b"]),
        ("5\n2\n", "01", "0"),
    ],
)
def test_names_are_told_from_numbers(load, content, agents, services):
    instance = load(content)
    assert (instance.agents, instance.services) == (tuple(agents), tuple(services))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("code,a,b\n101,1,2\n207,2,1", "row 2, column 1 .*`agent_column`"),
        ("k,a,b\n1,5,2\n2,2,4\n3,1,1", "row 2, column 1 .*`agent_column`"),
        ("a,b\n1,2\nx,1", "row 3, column 1 is 'x'"),
        ("0,1\n0.5,0.5\n0.2,0.8", "row 1, column 1 .*`header`"),
        ("1,x,3\n1,2,3", "row 1, column 2 is 'x'"),
        ("a,b\n1,2\n1,two", "row 3, column 2: 'two' is not a number"),
        ("a,b\n1,2\n1,-2", "row 3, column 2: '-2' is negative"),
        ("a,b\n1,2\n1,inf", "row 3, column 2"),
        ("a,b\n1,2\n1,", "row 3, column 2: there is no number"),
        ("a,b\n1,2\n1,2,3", "column 3"),
        ("a,b\n1,2\n0,0", "row 3: the agent values no service"),
        ("name,id,a\nx,7,1\ny,9,2", "row 1, column 2: 'id' looks like a second column"),
        ("a,a\n1,2", "column 2: the service name 'a' is repeated"),
        ("id,a,b\nx,1,2\nTotal,1,2", "row 3, column 1: 'Total' looks like a summary"),
        ("a;b\n1,234;2", "row 2, column 1: '1,234' may be"),
        ("a;b\n1,5;2.5", "decimal marks are mixed"),
        ("a,b\n", "no numbers"),
        ("\n\n", "empty"),
        (b"PK\x03\x04\0\0\0\0binary data, and more of it" * 3, "not a text file"),
    ],
)
def test_an_ambiguous_table_names_the_file_the_cell_and_the_cause(load, content, message):
    with pytest.raises(ValueError, match=rf"data\.csv: .*{message}"):
        load(content)


def test_options_settle_ambiguity(load):
    assert load("code,a,b\n101,1,2\n207,2,1", agent_column=True).agents == ("101", "207")
    assert load("0,1\n0.5,0.5\n0.2,0.8", header=True).n == 2
    assert load("a;b\n1.500;500", decimal=",").rewards.tolist() == [[0.75, 0.25]]
    assert load("Łódź,b\n1,1".encode("cp1250"), encoding="cp1250").services[0] == "Łódź"
    assert load("a,b,c\n1,,3\n1,1,1", unranked="never").market.rankings[0] == (2, 0)
    assert load("a,b,c\n1,,3\n1,1,1", unranked="last").market.rankings[0] == (2, 0, 1)


@pytest.mark.parametrize("content", ["a,b\n0.25,0.75", "a,b\n1,3"])
def test_every_table_gives_a_notice(load, content):
    with pytest.warns(sbm.Notice, match="likes 'b' most and 'a' least.* 1 agent on .*normalised"):
        load(content)


@pytest.mark.parametrize(
    ("content", "delays"),
    [
        ("who,Van,Café\nBo,4,3\nZoë,2,1", [[1, 2], [3, 4]]),
        ("1,2\n3,4", [[1, 2], [3, 4]]),
        ("Van,Café\n2,1", [[1, 2], [1, 2]]),
        ("service,delay\nVan,2\nCafé,1", [[1, 2], [1, 2]]),
        ("who,VAN,CAFÉ\nbo,4,3\nZOË,2,1", [[1, 2], [3, 4]]),
        ("van,café\n2,1", [[1, 2], [1, 2]]),
        ("van,2\ncafé,1", [[1, 2], [1, 2]]),
        ("Days [Van],Days [Café]\n2,1", [[1, 2], [1, 2]]),
        ('"Van" "Café"\n"Bo" 4 3\n"Zoë" 2 1', [[1, 2], [3, 4]]),
    ],
)
def test_a_table_of_delays_is_matched_by_name(load, tmp_path, content, delays):
    (tmp_path / "delays.csv").write_text(content, encoding="utf-8")
    assert load(CLEAN, delays=tmp_path / "delays.csv").delays.tolist() == delays


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("who,Van,Café\nBo,4,3\nZed,2,1", "no agent named 'Zed'"),
        ("who,Van,Café\nBo,4,\nZoë,2,1", r"row 2, column 3: there is no delay \(''\); fill it in$"),
        ("who,Van,Café\nBo,4,x\nZoë,2,1", "'x' is not a number$"),
        ("who,Van,Café\nBo,4,3", "agent 'Zoë' is missing"),
        ("Service,Days\nCafé,2\nVna,3", "no service named 'Vna'; perhaps 'Van'"),
        ("Café,Vna\n2,3", "no service named 'Vna'; perhaps 'Van'"),
        ("Service,Days\nVan,2", "service 'Café' is missing"),
        ("id,Van\nBo,2\nZoë,1", "service 'Café' is missing"),
        ("Lab,4\nVan,2\nCafé,1", "no service named 'Lab'"),
        ("Van,Lab,Café\n2,3,4", "no service named 'Lab'"),
        ("2,3,4", "3 entries for 2 services"),
        ("Van,2\nVan,3", "row 2, column 1: the service name 'Van' is repeated"),
        ("Van,Café", "there are no delays"),
        ("who,Van,Café\nBo,4,3\nZoë,2.5,1", "agent Zoë for service Van must be a whole number"),
    ],
)
def test_bad_delays_name_their_own_file(load, tmp_path, content, message):
    (tmp_path / "delays.csv").write_text(content, encoding="utf-8")
    with pytest.raises(ValueError, match=rf"delays\.csv: .*{message}"):
        load(CLEAN, delays=tmp_path / "delays.csv")


def test_letter_case_matches_only_where_it_is_unambiguous(load, tmp_path):
    path = tmp_path / "delays.csv"
    path.write_text("van,Van,gpu\n1,2,3")
    assert load("Van,van,GPU\n1,1,1", delays=path).delays.tolist() == [[2, 1, 3]]
    path.write_text("VAN,Van,gpu\n1,2,3")
    with pytest.raises(ValueError, match="no service named 'VAN'"):
        load("Van,van,GPU\n1,1,1", delays=path)


def test_a_preflib_order_may_end_in_a_comma(load):
    assert sbm.load(INPUTS / "old_trailing_comma.toi").rewards.tolist() == [[1, 0]]
    assert load(TIED.replace("1: 4", "1: 4, "), "data.toi") == load(TIED, "data.toi")


def test_preflib_scores_ties_equally_and_expands_counts(load):
    instance = load(TIED, "data.toi")
    assert instance.rewards == pytest.approx(np.array([[0.2, 0.2, 0.6, 0]] * 2 + [[0, 0, 0, 1]]))
    assert instance.services == ("a", "2", "3", "4") and instance.market.rankings[2] == (3, 0, 1, 2)
    assert load("4\n0,a\n1,2\n2,3\n3,4\n3,3,2\n2,2,{0,1}\n1,3\n", "old.toi") == instance


def test_unranked_services_can_be_never_assigned(load):
    instance = load(TIED, "data.toi", unranked="never")
    assert instance.market.rankings[2] == (3,)
    for schedule in (sbm.rrsd(instance.market, order=[2, 0, 1]), sbm.optimum(instance).schedule):
        assert schedule.counts[2, :3].sum() == 0


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TIED.replace("1: 4\n", ""), "says 3 voters but the lines hold 2"),
        (TIED.replace("1: 4", "1: 5"), "line 5: there is no alternative 5"),
        (TIED.replace("1: 4", "1: 4,4"), "line 5: alternative 4 is repeated"),
        (TIED.replace("1: 4", "1: 1 2"), "line 5: .* is not an order"),
        (TIED.replace("2}", "2"), "line 4: .* is not an order"),
        ("# NUMBER ALTERNATIVES: 2\n999999999999: 1,2", "above the limit"),
        ("# NUMBER ALTERNATIVES: 999999999999\n1: 1,2", "above the limit"),
        ("1: 1,2", "NUMBER ALTERNATIVES"),
    ],
)
def test_bad_preflib_files(load, content, message):
    with pytest.raises(ValueError, match=message):
        load(content, "data.toi")


def test_real_files():
    folder = outside("data/preflib")
    loaded = {path.name: sbm.load(path) for path in folder.glob("0*")}
    assert {name: (i.n, i.s) for name, i in loaded.items()} == {
        "00009-00000001.soc": (146, 9),
        "00012-00000001.soc": (30, 11),
        "00032-00000004.toi": (15, 12),
        "00035-00000002.soc": (42, 15),
        "00038-00000001.soi": (35, 61),
        "00038-00000001.toc": (35, 61),
        "00039-00000001.cat": (31, 54),
    }
    twins = [(sbm.load(old), loaded[old.name]) for old in (folder / "old_format").iterdir()]
    for one, other in [*twins, (loaded["00038-00000001.soi"], loaded["00038-00000001.toc"])]:
        assert one.services == other.services
        assert sorted(one.rewards.tolist()) == sorted(other.rewards.tolist())
    ratings = sbm.load(outside("data/ratings/00013-00000003.csv"))
    assert (ratings.n, ratings.s, ratings.services[0]) == (95, 16, "X101")


def test_a_saved_instance_reads_back_whole(load, tmp_path):
    for instance in (
        load(TIED, "data.toi", unranked="never", delays=10**9),
        families.dirichlet(3, 4, 2, 9),
        EXPECTED,
    ):
        sbm.save(instance, tmp_path / "saved.json")
        assert sbm.load(tmp_path / "saved.json") == instance
    assert sbm.load(tmp_path / "saved.json", horizon=7) == EXPECTED.with_horizon(7)


def test_a_version_1_instance_still_opens():
    instance = sbm.load(ROOT / "tests/stored/instance_v1.json")
    assert instance == sbm.Instance(
        [[0.5, 0.5, 0], [0, 0, 1]],
        [[1, 2, 3], [4, 5, 6]],
        7,
        rankings=[[1, 0], [2, 0, 1]],
        agents=["Zoë", "Bo"],
        services="xyz",
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "version is 2"),
        ({"colour": 1}, "'colour' is unknown"),
        ({"format": "x"}, "not an sbm instance"),
        ({"agents": 5}, "agent names"),
    ],
)
def test_bad_json(load, change, message):
    document = json.loads((ROOT / "tests/stored/instance_v1.json").read_bytes())
    with pytest.raises(ValueError, match=message):
        load(json.dumps(document | change), "data.json")


def test_missing_unknown_and_oversized_files(load, tmp_path, monkeypatch):
    with pytest.raises(ValueError, match="no such file"):
        sbm.load(tmp_path / "absent.csv")
    with pytest.raises(ValueError, match=r"ending '\.pdf'"):
        load(CLEAN, "data.pdf")
    for name in ("data.xls", "data.ods", "data.xlsx"):
        with pytest.raises(ValueError, match="save it as xlsx or CSV"):
            load(b"\xd0\xcf\x11\xe0\x81", name)
        with pytest.raises(ValueError, match="save it as xlsx or CSV"):
            load(CLEAN, delays=tmp_path / name)
    with pytest.raises(ValueError, match="not an xlsx workbook"):
        load(CLEAN, "data.xlsx")
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10)
    with pytest.raises(ValueError, match="size in bytes"):
        load(CLEAN)


def test_too_many_agents(load, monkeypatch):
    with pytest.raises(limits.TooLargeError, match="agents is 5,000,000, above the limit"):
        sbm.load(INPUTS / "at_pair_limit_slow.soc")
    monkeypatch.setattr(limits, "MAX_AGENTS", 50)
    assert load("Title\na,b\n" + "1,1\n\n,\n" * 50).n == 50
    with pytest.raises(limits.TooLargeError, match="agents is 51"):
        load("a,b\n" + "1,1\n" * 51)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("1,2\n" * 200, "data.csv"),
        ("1,2,3,4,5,6,7,8,9\n" * 40, "data.csv"),
        ("# NUMBER ALTERNATIVES: 2\n" + "1: 1,2\n" * 200, "data.soc"),
    ],
    ids=["rows", "pairs", "ballots"],
)
def test_an_oversized_file_is_refused_before_a_cell_is_kept(load, monkeypatch, content, name):
    monkeypatch.setattr(limits, "MAX_AGENTS", 50)
    monkeypatch.setattr(limits, "MAX_PAIRS", 200)
    for reader in (grid, preflib):
        monkeypatch.setattr(reader, "clean", pytest.fail)
    with pytest.raises(limits.TooLargeError, match="above the limit"):
        load(content, name)


def test_the_released_steps_of_reading_a_table():
    table = grid.read_grid(INPUTS / "r_write_table.tsv", None, None)
    values, agents, _ = tables.read_ratings(table, None, None, None, False)
    assert values.tolist() == [[5, 1, 2], [2, 4, 3]] and agents == ("Ann", "Bo")
