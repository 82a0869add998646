"""Rankings and ratings as forms, R and pandas write them."""

import json
from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sbm
from sbm.cli import main
from tests.reading import INPUTS, ballots, notices, write_and_load

pytestmark = pytest.mark.filterwarnings("ignore::sbm.Notice")

BOTH = {"Ann": "Van>Lab>GPU", "Bo": "GPU>Van>Lab"}
GOOGLE = (
    '"Timestamp","Username","Your name","Vote [Van]","Vote [GPU]","Vote [Lab]"\n'
    '"2025/01/06 9:00:01 AM GMT","a@example.org","Ann","1","3","2"\n'
    '"2025/01/06 9:00:01 AM GMT","b@example.org","Bo","2","1","3"\n'
).replace("Username", "Email Address")
MICROSOFT = (
    "ID,Start time,Completion time,Email,Name,Last modified time,Put these in order\n"
    "1,1/6/25 9:00:01,1/6/25 9:01:00,a@example.org,Ann,,Van;Lab;GPU;\n"
    "2,1/6/25 9:00:01,1/6/25 9:02:00,b@example.org,Bo,,GPU;Van;Lab;\n"
)
QUALTRICS = (
    "StartDate,Status,Progress,Duration (in seconds),Finished,ResponseId,UserLanguage,"
    "Q1_1,Q1_2,Q1_3\n"
    "Start Date,Response Type,Progress,Duration (in seconds),Finished,Response ID,User Language,"
    "Order - these - Van,Order - these - GPU,Order - these - Lab\n"
    '"{""ImportId"":""startDate""}",a,b,c,d,e,f,g,h,i\n'
    "2025-01-06 09:00:01,0,100,41,1,Ann,EN,1,3,2\n"
    "2025-01-06 09:00:07,0,100,58,1,Bo,EN,2,1,3\n"
)
RATED = sbm.Instance(
    [[5 / 6, 1 / 6], [1 / 3, 2 / 3]], 3, 100, agents=["Ann", "Bo"], services=["Van", "GPU"]
)


@pytest.fixture
def load(tmp_path):
    return partial(write_and_load, tmp_path)


@pytest.mark.parametrize(
    ("layout", "content"),
    [
        ("ranks", "name,Van,GPU,Lab\nAnn,1,3,2\nBo,2,1,3"),
        ("ranks", "name,Van,GPU,Lab\nAnn,1,30,7\nBo,2.0,1.0,3.0"),
        ("ranks", "name,Van,GPU,Lab\nAnn,1st,Third choice,Choice 2\nBo,#2,1 (best),3 - worst"),
        ("ranks", ",name,Van,GPU,Lab\n4,Ann,1,3,2\n9,Bo,2,1,3"),
        ("ranks", "Zeit,Wer?,Van,GPU,Lab\n6.1.2025 9:00,Ann,1,3,2\n6.1.2025 9:00,Bo,2,1,3"),
        ("ranks", "Van,GPU,Lab,name,timestamp\n1,3,2,Ann,1736154001\n2,1,3,Bo,1736154001"),
        ("ranks", GOOGLE),
        ("ranks", QUALTRICS),
        ("ranks", "".join(np.delete(QUALTRICS.splitlines(True), 2))),
        ("ranks", "```csv\nname,Van,GPU,Lab\nAnn,１,３,２\nBo,2,1,3\n```\n"),
        ("choices", MICROSOFT),
        ("choices", "Ranking,Name\nVan;Lab;GPU;,Ann\nGPU;Van;Lab;,Bo"),
        ("choices", "Pupil,Favourites\nAnn,Van > Lab > GPU\nBo,GPU>Van>Lab"),
        ("choices", 'name,Ranking\nAnn,"Van, Lab, GPU"\nBo,"GPU,Van,Lab"'),
        ("choices", 'name;Ranking\nAnn;"Van;Lab;GPU"\nBo;"GPU;Van;Lab"'),
        ("choices", "Ann,Van;Lab;GPU;\nBo,GPU;Van;Lab;"),
        ("choices", "Who?,Choice 3,Choice 1,Choice 2\nAnn,GPU,Van,Lab\nBo,Lab,GPU,Van"),
        ("choices", "Spring\nname,Q [First],Q [Second],Q [Third]\nAnn,Van,Lab,GPU\nBo,GPU,Van,Lab"),
        ("choices", "name,1,2,3,4\nAnn,Van,,Lab,GPU\nBo,GPU,Van,Lab,NA"),
        ("choices", "name,Ranking\nAnn,Van,Lab,GPU\nBo,GPU,Van,Lab"),
        ("choices", '"first"\t"second"\t"third"\n"Ann"\tVan\tLab\tGPU\n"Bo"\tGPU\tVan\tLab'),
        ("long", "item,rank,user\nVan,1,Ann\nGPU,3,Ann\nLab,2,Ann\nVan,2,Bo\nGPU,1,Bo\nLab,3,Bo"),
    ],
)
def test_the_same_rankings_however_they_were_collected(load, layout, content):
    instance = load(content, layout=layout)
    assert ballots(instance) == BOTH
    assert instance.rewards[0, instance.services.index("Van")] == pytest.approx(2 / 3)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (
            INPUTS / "ranks_read_as_rewards.csv",
            {"layout": "ranks"},
            {"2025/01/06 9:00:01": "Van>GPU", "2025/01/06 9:05:12": "GPU>Van"},
        ),
        (
            INPUTS / "ranks_read_as_rewards.csv",
            {"layout": "ranks", "ignore": ["Timestamp"]},
            {"0": "Van>GPU", "1": "GPU>Van"},
        ),
        (
            "Timestamp,Q [a],Q [b],Q [c]\nnoon,1,1,3\nnoon,2,,1\nnoon,3,1,\nnoon,,,",
            {"layout": "ranks"},
            {"noon": "a=b>c", "noon (2)": "c>a", "noon (3)": "b>a", "noon (4)": ""},
        ),
        ("a,b,c\n1.5,1.5,3\n0,1,0", {"layout": "ranks", "missing": 0}, {"0": "a=b>c", "1": "b"}),
        ("a,b [x],b [y]\n2,1,3", {"layout": "ranks"}, {"0": "b [x]>a>b [y]"}),
        ("Cost,Duration\n2,1", {"layout": "ranks"}, {"0": "Duration>Cost"}),
        (
            INPUTS / "choice_columns_read_as_services.csv",
            {"layout": "choices"},
            {"Ann": "12>30", "Bo": "30>12"},
        ),
        (
            INPUTS / "semicolon_ranking_split.csv",
            {"layout": "choices"},
            {"Ann": "3>1>2", "Bo": "1>3>2", "Cy": "1>2>3"},
        ),
        ("name,1st,2nd\nAnn,a,a", {"layout": "choices"}, {"Ann": "a"}),
        ("1st,2nd\n12,30.0\n30,", {"layout": "choices"}, {"0": "12>30", "1": "30"}),
        ("Ranking\na;b;c;\nc;a;b;", {"layout": "choices"}, {"0": "a>b>c", "1": "c>a>b"}),
        ("Ranking\nb;\nc;a;b;", {"layout": "choices"}, {"0": "b", "1": "c>a>b"}),
        ("a,b\nc,a,b,d", {"layout": "choices"}, {"0": "a>b", "1": "c>a>b>d"}),
        (
            "Ann,b\nBo,a,b,c",
            {"layout": "choices", "agent_column": True},
            {"Ann": "b", "Bo": "a>b>c"},
        ),
        ('name,1st choice\nAnn,"Lab, east"', {"layout": "choices"}, {"Ann": "Lab, east"}),
        (
            "id,1st,2nd\n7,a,None\n8,b,a",
            {"layout": "choices", "missing": "none"},
            {"7": "a", "8": "b>a"},
        ),
        (
            MICROSOFT.replace("a@example.org,Ann", "anonymous,").replace(
                "b@example.org,Bo", "anonymous,"
            ),
            {"layout": "choices"},
            {"1": BOTH["Ann"], "2": BOTH["Bo"]},
        ),
    ],
)
def test_ties_gaps_blanks_and_nameless_agents(load, content, options, expected):
    assert ballots(load(content, **options)) == expected


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.lists(st.integers(0, 5), min_size=4, max_size=4), min_size=1, max_size=4))
def test_ranks_load_as_their_preflib_twin(tmp_path_factory, rows):
    """A 0 here is a blank."""
    load = partial(write_and_load, tmp_path_factory.mktemp("twins"))
    table, orders = "id,1,2,3,4\n", "# NUMBER ALTERNATIVES: 4\n"
    for i, row in enumerate(rows):
        table += f"{i}," + ",".join(str(rank or "") for rank in row) + "\n"
        ties = [{j for j, r in enumerate(row, 1) if r == rank} for rank in sorted(set(row) - {0})]
        orders += "1: " + ",".join(map(str, ties)) + "\n"
    ranks, twin = load(table, layout="ranks"), load(orders, "data.toi")
    assert ranks == twin and ranks.tie_ends == twin.tie_ends


def test_choices_under_unknown_headings_are_read_from_the_left(load):
    with pytest.warns(sbm.Notice, match=r"first choice, second, …: 'Raum \[1. Wahl\]', 'Raum"):
        instance = load("Name,Raum [1. Wahl],Raum [2. Wahl]\nAnn,30,12", layout="choices")
    assert ballots(instance) == {"Ann": "30>12"}


@pytest.mark.parametrize(("name", "slip"), [("Van", "VAN"), ("Van", "Van."), ("12", "1.2E+01")])
def test_names_that_are_nearly_the_same_get_a_notice(load, name, slip):
    for layout, content in (
        ("choices", f"name,1st choice\nAnn,{name}\nBo,{slip}"),
        ("long", f"user,item,rating\nAnn,{name},1\nBo,{slip},1"),
        ("long", f"user,item,rating\n{name},a,1\n{slip},b,1"),
    ):
        assert "are alike" in notices(load, content, layout=layout)
        assert "are alike" not in notices(load, content.replace(slip, "1.2"), layout=layout)


def test_chosen_services_are_in_the_order_of_their_names(load):
    content = "name,Ranking\nAnn,Room 10;room 9\nBo,Lab"
    assert load(content, layout="choices").services == ("Lab", "room 9", "Room 10")
    assert load(content, layout="choices", unranked="never").market.rankings == ((2, 1), (0,))


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (INPUTS / "timestamp_read_as_service.csv", {"ignore": "timestamp"}),
        (INPUTS / "timestamp_read_as_service.csv", {"ignore": [4]}),
        (INPUTS / "timestamp_read_as_service.csv", {"layout": "ratings"}),
        ("name,Van,Why?,GPU\nAnn,5,far,1\nBo,2,,4", {"ignore": ["WHY?"]}),
        ("x,y,name,Van,GPU\na,b,Ann,5,1\nc,d,Bo,2,4", {"ignore": "1-2"}),
        ("x,y,name,Van,GPU\na,b,Ann,5,1\nc,d,Bo,2,4", {"ignore": "x,y"}),
        ("name,Van,GPU,1\nAnn,5,1,0\nBo,2,4,0", {"ignore": "1"}),
        ("name,Van,GPU,Use [a],Use [b]\nAnn,5,1,x,y\nBo,2,4,y,x", {"ignore": "Use"}),
        ("Timestamp,name,Q [Van],Q [GPU]\nnoon,Ann,5,1\nnoon,Bo,2,4", {"ignore": "Timestamp"}),
        ('"","name","Van","GPU"\n"1","Ann",5,1\n"2","Bo",2,4', {}),
        ('"name" "Van" "GPU"\n"1" "Ann" 5 1\n"2" "Bo" 2 4', {}),
        ('"Van" "GPU"\n"Ann" 5 1\n"Bo" 2 4', {}),
        ("Ann,Van,5\nAnn,GPU,1\nBo,GPU,4\nBo,Van,2", {"layout": "long"}),
        ("a,b,c\nAnn,Van,5\nAnn,GPU,1\nBo,GPU,4\nBo,Van,2", {"layout": "long"}),
    ],
)
def test_the_same_ratings_however_they_were_written(load, content, options):
    instance = load(content, **options)
    assert instance == RATED and type(instance) is sbm.Instance


def test_what_pandas_writes(load):
    frame = pd.DataFrame({"name": ["Ann", "Bo"], "Van": [5, 2], "GPU": [1, 4]})
    assert load(frame.to_csv()) == RATED
    assert load(frame.melt("name").to_csv(), layout="long") == RATED


def test_the_short_header_of_r():
    instance = sbm.load(INPUTS / "r_write_table.tsv")
    assert (instance.agents, instance.services) == (("Ann", "Bo"), ("Van", "GPU", "Lab"))
    assert instance.rewards[0].tolist() == [5 / 8, 1 / 8, 2 / 8]


def test_long_tables_may_leave_pairs_out():
    bare = sbm.load(INPUTS / "long_table_headerless.tsv", layout="long")
    assert (bare.agents, bare.services) == (("1", "2"), ("31", "52"))
    assert bare.rewards.tolist() == [[3 / 7, 4 / 7], [1, 0]]
    headed = sbm.load(INPUTS / "long_table_message.csv", layout="long", unranked="never")
    assert headed.services == ("31", "1029") and headed.market.rankings == ((1, 0), (0,))


def test_a_code_for_no_answer(load):
    jester = sbm.load(INPUTS / "jester_99_read_as_best.csv", missing=99, ignore="1")
    assert jester.market.rankings == ((1, 0, 3, 2), (1, 3, 0, 2), (1, 2, 0, 3))
    assert jester.rewards[1].tolist() == [0, 0.9, 0, 0.1]
    coded = load("id,a,b\n99,99.0,2\n7,1,No view\n8,-1,3", missing=[99, "no view", "-1"])
    assert coded.agents == ("99", "7", "8") and coded.rewards.tolist() == [[0, 1], [1, 0], [0, 1]]


def test_blank_respondents_and_blank_columns(load):
    blank = INPUTS / "blank_respondent_refused.csv"
    assert load(blank, unranked="last").rewards[1].tolist() == [0.5, 0.5]
    assert "indifferent: 'Bo'" in notices(load, blank, unranked="last")
    gap = INPUTS / "headerless_blank_column_dropped.csv"
    assert load(gap, unranked="last").rewards.tolist() == [[5 / 6, 0, 1 / 6], [0.4, 0, 0.6]]
    assert load(gap).s == load(gap, unranked="last", ignore=2).s == 2
    assert load("Ann,,1\nBo,,3", unranked="last", header=False).s == 2


def test_equal_numbers_tie_however_they_are_spelt(load):
    assert sbm.load(INPUTS / "percent_breaks_tie.csv").rewards.tolist() == [[0.5, 0.5]]
    rows = "".join(f"{k / 10}%,{k / 1000},{k}/1000,{k / 10}/100\n" for k in range(1, 1000))
    assert (np.ptp(load("a,b,c,d\n" + rows).rewards, axis=1) == 0).all()


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (INPUTS / "ranks_read_as_rewards.csv", {}, r"'Rank \[Van\]' .*`layout` as 'ranks'"),
        ("Timestamp,Vote [a],Vote [b]\nnoon,1,2\nnoon,2,1", {}, "`layout` as 'ranks'"),
        ("name,rank_van,rank_gpu\nAnn,1,2", {}, "'rank_van' .*`layout` as 'ranks'"),
        (
            INPUTS / "choice_columns_read_as_services.csv",
            {},
            "'1st choice' .*`layout` as 'choices'",
        ),
        (INPUTS / "semicolon_ranking_split.csv", {}, "'Ranking' .*`layout` as 'choices'"),
        ("Pupil,Favourites\nAnn,3;1;2;\nBo,1;2;3;", {}, "'Favourites'; give `layout` as 'choices'"),
        (INPUTS / "long_table_message.csv", {}, "'movieId' .*`layout` as 'long'"),
        ("a,b,c\nAnn,Van,5\nAnn,GPU,1", {}, "`layout` as 'long'"),
        (INPUTS / "total_points_read_as_service.csv", {}, "'Total points' .*`ignore`"),
        (INPUTS / "timestamp_read_as_service.csv", {}, "'timestamp' .*`ignore`"),
        ("name,a,b,Mean rating\nAnn,1,3,2", {}, "'Mean rating' .*`ignore`"),
        ("name,a,b,Duration (in seconds)\nAnn,1,3,2", {}, "a duration.*`ignore`"),
        ("name,a,b,time\nAnn,1,3,1736154001", {}, "'time' .*`ignore`"),
        (GOOGLE, {}, "'Timestamp' .*`ignore`.*`layout`"),
        (MICROSOFT, {}, "'Start time' .*likewise 'Completion time'.*`layout`"),
        (QUALTRICS, {}, "'StartDate' .*`layout`"),
        (INPUTS / "numbered_header_read_as_agent.csv", {}, "'Team'.*`header`"),
        ("0,1,2\n5,1,2\n2,4,3", {}, "`header`"),
        ("name,a,Why?,b\nAnn,5,,1\nBo,2,far,4", {}, r"row 3, column 3: .*'Why\?'.*`ignore`"),
        ("a,b\n1,-99", {}, "`missing`"),
        ("a,b\n1,\n99,2", {"missing": 99}, "row 2, column 2: .*`unranked`"),
        ("a,b\n1,2", {"ignore": "c"}, "no column 'c'.*'a', 'b'"),
        ("a,b\n1,2", {"ignore": 3}, "no column 3"),
        ("a,b\n1,2", {"ignore": "1-2"}, "no column is left"),
        (INPUTS / "blank_respondent_refused.csv", {"unranked": "never"}, "Bo ranks no service"),
        ("a,b\n0,1", {"layout": "ranks"}, "row 2, column 1: '0' is not a rank.*`missing`"),
        ("name,a,b,Total\nAnn,2,1,9", {"layout": "ranks"}, "'Total' .*`ignore`"),
        ("name,Age,Q [a],Q [b]\nAnn,20,1,2", {"layout": "ranks"}, "'Age' is not part.*`ignore`"),
        ("P [a],P [b],Q [c],Q [d]\n1,2,1,2", {"layout": "ranks"}, r"'Q \[c\]' is not part"),
        (GOOGLE.replace("Bo", "Ann"), {"layout": "ranks"}, "row 3, column 3: .*'Ann' is repeated"),
        (INPUTS / "choice_columns_read_as_services.csv", {"layout": "ranks"}, "as 'choices'"),
        (GOOGLE, {"layout": "choices"}, "as 'ranks'"),
        ("name,1st,2nd,Why?\nAnn,a,b,c", {"layout": "choices"}, r"'Why\?' is not part.*`ignore`"),
        ("name,Year,Order\nAnn,2,a;b", {"layout": "choices"}, "'Year' is not part.*`ignore`"),
        ("Ann,a,b\nBo,b,a", {"layout": "choices"}, "`agent_column`"),
        ("x,y\na,b\nb,a", {"layout": "choices"}, "`header`"),
        ("Ann,a,1\nAnn,a,2", {"layout": "long"}, "row 2: .* in row 1 already"),
        ("name,1st,2nd\nAnn,a,#REF!", {"layout": "choices"}, "'#REF!'.* formula's error"),
        ("Timestamp,a,b\nnoon,1,2\nTotal,1,2", {"layout": "ranks"}, "row 3: 'Total' .* summary"),
        ("Ann,1\nBo,2", {"layout": "long"}, "three columns"),
        ("w,x,y,z\nAnn,a,1,2", {"layout": "long"}, "`ignore`"),
        ("Ann,a,1\n,b,2", {"layout": "long"}, "row 2, column 1: the agent has no name"),
        ("a,b\n1,2", {"layout": "wide"}, "layout must be one of"),
        ("a,b\n1,2", {"ignore": 1.5}, "ignore takes"),
        ("a,b\n1,2", {"missing": [None]}, "missing takes"),
        (INPUTS / "old_trailing_comma.toi", {"missing": 0}, "`missing` is for tables"),
    ],
)
def test_a_refusal_names_the_column_and_the_option(load, content, options, message):
    with pytest.raises(ValueError, match=message):
        load(content, **options)


@pytest.mark.parametrize(
    ("content", "shape", "notice"),
    [
        ("a,b\n1,3", (1, 2), "higher is read as better"),
        ("name,a,b,c\nAnn,1,3,2\nBo,2,1,3", (2, 3), "`layout` as 'ranks'"),
        (INPUTS / "long_table_headerless.tsv", (3, 4), "likes '3' most .* 3 agents on 4 services"),
        (INPUTS / "jester_99_read_as_best.csv", (3, 5), "99 is far above .*`missing`"),
        ("x,1,2,3\ny,5,1,2", (2, 3), "'x' likes '2' most .* 2 agents"),
        ("name,a,b,c\nAnn,5,1,6\nBo,1,2,3", (2, 3), "'Ann' likes 'c' most"),
        ("name,a,Third Place\nAnn,5,1", (1, 2), "'Third Place'.* read as a service"),
        ("name,a,t\nAnn,5,1736154001", (1, 2), "'Ann' likes 't' most"),
        ("Ann,3;1;2;\nBo,1;3;2;", (2, 2), "'Ann,3' likes '1' most"),
    ],
)
def test_the_notice_shows_what_headings_leave_open(load, content, shape, notice):
    with pytest.warns(sbm.Notice, match=notice):
        assert load(content).rewards.shape == shape


@pytest.mark.parametrize(
    "services",
    [
        ("Total Recall", "Mean Streets"),
        ("Taxi rank", "Time"),
        ("First Aid", "Time Out", "Choice Hotel"),
        ("1st floor", "Option 2"),
        ("Room [A]", "Room [B]"),
        ("Status", "Date"),
        ("Book", "Score", "Van"),
        ("Lab", "Room [A]", "Room [B]"),
    ],
)
def test_services_with_suspicious_names_stay_services(load, services):
    more = ",7" * (len(services) - 2)
    content = f"name,{','.join(services)}\nAnn,99,80{more}\nBo,2,40{more}"
    assert load(content).services == services
    assert load(content, layout="ratings").s == len(services)
    assert notices(load, content).count("data.csv") == 1


@pytest.mark.parametrize(
    "services",
    ["Van,Start date,Lab", "Van,Median,Lab", "First,Second,Third", "Taxi rank,Bus rank,Lab",
     "Van,Choices,Lab", "First Choice,Van,Lab", "Lab,Q [a],Q [b]"],
)  # fmt: skip
def test_the_layout_gets_honest_ratings_past_a_refusal(load, services):
    content = f"Timestamp,{services}\nnoon,5,1,2\nnight,2,4,4"
    with pytest.raises(ValueError, match="as 'ratings'"):
        load(content)
    assert load(content, layout="ratings").services == tuple(services.split(","))


def test_options_overrule_headings(load):
    total = INPUTS / "total_points_read_as_service.csv"
    assert load(total, ignore="Total points").rewards.tolist() == [[0.6, 0.4], [0.3, 0.7]]
    assert load(total, layout="ratings").services == ("Van", "GPU", "Total points")
    assert "`ignore` would skip it" in notices(load, total, layout="ratings")
    numbered = load(INPUTS / "numbered_header_read_as_agent.csv", header=True)
    assert (numbered.agents, numbered.services) == (("Ann", "Bo"), ("1", "2", "3"))
    form = load("Timestamp,Q [a],Q [b]\nnoon,5,1\nnoon,2,4")
    assert (form.agents, form.services) == (("noon", "noon (2)"), ("a", "b"))


def test_the_command_passes_the_options_on(tmp_path, capsys):
    (tmp_path / "votes.csv").write_text("name,a,b,x,y\nAnn,-9,1,p,q\nBo,1,2,p,q")
    flags = ["--layout", "ranks", "--ignore", "x", "--ignore", "5", "--missing", "-9", "--json"]
    assert main(["run", str(tmp_path / "votes.csv"), "--delays", "1", *flags]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["welfare"] == pytest.approx(200) and "rank 1 is read as best" in err
