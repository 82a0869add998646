"""What people put in forms, and the notice that shows how it was read."""

import argparse
import re
from functools import partial

import pytest

import sbm
from sbm.cli import common
from tests.reading import INPUTS, ballots, notices, write_and_load

pytestmark = pytest.mark.filterwarnings("ignore::sbm.Notice")

SCALE = ["No", "Maybe", "Yes"]


@pytest.fixture
def load(tmp_path):
    return partial(write_and_load, tmp_path)


@pytest.mark.parametrize(
    ("content", "options", "most", "least"),
    [
        (INPUTS / "tied_ranks_read_backwards.csv", {}, "'Press'", "'Loom'"),
        (INPUTS / "long_ranks_read_backwards.csv", {"layout": "long"}, "'Kiln', 'Lathe'", "'Loom'"),
        ("name,a,b,c\nAnn,0,2,1", {}, "'b'", "'a'"),
        ("Timestamp,Q [a],Q [b]\nnoon,1,2", {"layout": "ratings"}, "'b'", "'a'"),
        ("name,a,b,c\nAnn,1st,3rd,2nd", {"layout": "ranks"}, "'a'", "'b'"),
        ("name,1st,2nd,3rd\nAnn,c,a,b", {"layout": "choices"}, "'c'", "'b'"),
        ("user,item,rank\nAnn,a,2\nAnn,b,1", {"layout": "long"}, "'b'", "'a'"),
        ("name,a,b\nAnn,1,1\nBo,2,3", {}, "'b'", "'a'"),
    ],
)
def test_the_option_in_the_notice_turns_the_reading_round(load, content, options, most, least):
    told = notices(load, content, **options)
    assert f"likes {most} most and {least} least" in told and "give `reverse` as true" in told
    told = notices(load, content, reverse=True, **options)
    assert f"likes {least} most and {most} least" in told and "leave out `reverse`" in told


def test_ratings_turned_round_are_ranks():
    path = INPUTS / "tied_ranks_read_backwards.csv"
    assert "`layout` as 'ranks'" in notices(sbm.load, path)
    assert sbm.load(path, reverse=True) == sbm.load(path, layout="ranks")
    long = sbm.load(INPUTS / "long_ranks_read_backwards.csv", layout="long", reverse=True)
    assert list(ballots(long).values()) == ["Loom>Kiln=Lathe", "Kiln>Loom=Lathe", "Lathe>Loom>Kiln"]


def test_ties_are_counted(load):
    told = notices(sbm.load, INPUTS / "tie_by_column_order.csv")
    assert re.search("answers of 1 agent have ties.*column order", told)
    assert "of 2 agents have ties" in notices(load, "# NUMBER ALTERNATIVES: 2\n2: {1,2}", "a.toc")
    assert "ties" not in notices(load, "a,b,c\n1,,", layout="ranks")


def test_a_service_may_be_called_row(load):
    assert sbm.load(INPUTS / "service_named_row.csv").services == ("Bike", "Row", "Swim")
    assert load("name,Bike,Row\nAnn,1,2\nBo,4,1").services == ("Bike", "Row")
    for content in ("Row,Bike,Swim\n5,1,2\n3,4,1", "Bike,Row,Swim\n5,1,2\n3,2,1"):
        assert "(named by 'Row') on 2 services" in notices(load, content)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (INPUTS / "two_header_rows.csv", {"layout": "ranks"}),
        (
            "Name,Rank,,,Why?\n,Loom,Kiln,Lathe,\nA,1,2,3,\nB,3,1,2,far",
            {"layout": "ranks", "ignore": "Why?"},
        ),
        (
            "Spring\nTimestamp,Name,Q,,\n,,Loom,Kiln,Lathe\nnoon,A,1,2,3\nnoon,B,3,1,2",
            {"layout": "ranks"},
        ),
        ("Name,Q,Q,Q\nName,Loom,Kiln,Lathe\nA,1,2,3\nB,3,1,2", {"layout": "ranks"}),
        ("Name,Q,,\n,1st,2nd,3rd\nA,Loom,Kiln,Lathe\nB,Kiln,Lathe,Loom", {"layout": "choices"}),
    ],
)
def test_two_rows_of_headings(load, content, options):
    first, second, *_ = ballots(load(content, **options)).values()
    assert (first, second) == ("Loom>Kiln>Lathe", "Kiln>Lathe>Loom")


@pytest.mark.parametrize(
    ("content", "layout"),
    [
        (INPUTS / "first_and_last_name.csv", None),
        (INPUTS / "first_and_last_name.csv", "ranks"),
        ("Surname,a,Given name\nAsh,1,Ann\nElm,1,Ann\nOak,1,Bob", None),
        ("Name,Surname,1st choice\nAnn,Ash,a\nAnn,Elm,b\nBob,Oak,a", "choices"),
        ("First name,Last name,item,rating\nAnn,Ash,a,1\nAnn,Elm,a,1\nBob,Oak,a,1", "long"),
    ],
)
def test_first_and_last_names(load, content, layout):
    assert load(content, layout=layout).agents == ("Ann Ash", "Ann Elm", "Bob Oak")


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (INPUTS / "word_answers.csv", {"scale": SCALE}),
        (INPUTS / "word_answers.csv", {"scale": "no, MAYBE,yes"}),
        ("Yes,Maybe,No\nNo,Yes,Yes", {"scale": SCALE}),
        (
            "Timestamp,Q [a],Q [b],Q [c]\nnoon,Yes,Maybe,No\nnoon,?,Yes,Yes",
            {"scale": SCALE, "missing": "?"},
        ),
        ("id,a,b,c\n1,+,0,-\n2,-,+,+", {"scale": ["-", 0, "+"]}),
        ("A,a,Yes\nA,b,Maybe\nA,c,No\nB,b,Yes\nB,c,Yes", {"scale": SCALE, "layout": "long"}),
        (INPUTS / "word_answers.csv", {"scale": SCALE, "layout": "ranks"}),
    ],
)
def test_words_for_answers(load, content, options):
    assert load(content, **options).rewards[:2].tolist() == [[2 / 3, 1 / 3, 0], [0, 0.5, 0.5]]
    assert "is read as best; if that is upside down, turn `scale` round" in notices(
        load, content, **options
    )


@pytest.mark.parametrize(
    ("content", "layout"),
    [
        (INPUTS / "answered_twice.csv", "ranks"),
        ("name,Loom,Kiln\nAnn,1,0\nBob,1,1\nAnn,0,1", None),
        ("name,1st,2nd\nAnn,Loom,Kiln\nBob,Loom,\nAnn,Kiln,Loom", "choices"),
        ("Ann,Loom,2\nBob,Loom,1\nAnn,Kiln,1\nAnn,Loom,0", "long"),
    ],
)
def test_one_of_two_answers_counts(load, content, layout):
    with pytest.raises(ValueError, match=r"'Ann'.* already; give `repeated`"):
        load(content, layout=layout)
    for repeated, favourite in (("first", "Loom"), ("last", "Kiln")):
        instance = load(content, layout=layout, repeated=repeated)
        assert instance.agents == ("Ann", "Bob")
        assert instance.services[instance.market.rankings[0][0]] == favourite
    assert "the last in the file counts: 'Ann'" in notices(
        load, content, layout=layout, repeated="last"
    )


@pytest.mark.parametrize(
    ("cells", "ballot", "notice"),
    [
        ("a=b,c", "a=b>c", "'a=b' as a tie"),
        ('"b, a",c', "a=b>c", "'b, a' as a tie"),
        ("c,a|b", "c>a=b", "'a|b' as a tie"),
        ("a = b,c", "a=b>c", "'a = b' as a tie"),
        ("a=d,c", "a=d>c", "'a=d' as one service's name; a tie is read only between"),
        ("c,No preference", "c", "'No preference' as no answer"),
        ("c,Don't mind", "c", "as no answer"),
        ("a/b,c", "a/b>c", "'a/b' as one service's name"),
        ('"a, east",c', "a, east>c", "'a, east' as one service's name"),
        ("c,3", "c>3", "'3' as one service's name"),
        ("c,c", "c", "first mention counts: 'c' in row 4"),
    ],
)
def test_what_a_choice_may_stand_for(load, cells, ballot, notice):
    content = f"name,1st,2nd\nAnn,a,b\nBo,c,a\nCy,{cells}"
    assert ballots(load(content, layout="choices"))["Cy"] == ballot
    assert notice in notices(load, content, layout="choices")


@pytest.mark.parametrize(
    ("content", "ballot"),
    [
        ("name,1st,2nd\nAnn,12,12", "12"),
        ("name,Ranking\nAnn,12;30;12", "12>30"),
        ("name,Wahl A,Wahl B\nAnn,a,a\nBo,a,b\nCy,b,a\nDi,b,a", "a"),
    ],
)
def test_a_slip_among_choices_is_not_taken_for_ratings(load, content, ballot):
    assert ballots(load(content, layout="choices"))["Ann"] == ballot


def test_a_given_layout_is_believed_and_repeats_get_a_notice(load):
    options = {"layout": "choices", "header": True}
    numbered = load(INPUTS / "numbered_choices.csv", **options)
    assert ballots(numbered) == {"Ada": "Van>Lab", "Ben": "Lab>GPU>Van", "Cy": "GPU>Van>Lab"}
    for content in ("name,a,b\nAnn,1,2\nBo,5,5\nCy,2,1", INPUTS / "word_answers.csv"):
        assert re.search("chosen twice.*'ratings'.*`scale`", notices(load, content, **options))


def test_a_cell_is_split_only_if_each_part_is_a_service():
    instance = sbm.load(INPUTS / "equals_in_a_name.csv", layout="choices")
    assert instance.services == ("CPU", "GPU", "GPU=2")
    assert ballots(instance) == {"Ada": "GPU=2>CPU", "Ben": "GPU>CPU"}


@pytest.mark.parametrize(
    ("file", "guessed", "written"),
    [
        ("comma_in_a_name.csv", ("Mon", "Tue", "Wed"), ("Mon", "Mon, Wed", "Tue", "Wed")),
        ("service_named_nothing.csv", ("Lab", "Van"), ("Lab", "Nothing", "Van")),
    ],
)
def test_the_notice_of_a_reinterpreted_choice_names_the_option_that_undoes_it(
    file, guessed, written
):
    read = partial(sbm.load, INPUTS / file, layout="choices")
    assert read().services == guessed and "give `literal` as true" in notices(read)
    assert read(literal=True).services == written and "literal" not in notices(read, literal=True)


def test_literal_keeps_every_name_but_obeys_missing(load):
    content = "name,1st,2nd,3rd\nAnn,NA,1.0,-\nBo,#REF!,,skip\nCy,1,NA=1,any"
    instance = load(content, layout="choices", literal=True, missing="skip")
    assert ballots(instance) == {"Ann": "NA>1.0>-", "Bo": "#REF!", "Cy": "1>NA=1>any"}
    rooms = load("name,Room [A],Room [B]\nAnn,1,2", layout="ranks", literal=True)
    assert rooms.services == ("Room [A]", "Room [B]")


@pytest.mark.parametrize(
    ("content", "layout", "agents"),
    [
        (INPUTS / "agent_named_delay.csv", None, ("Ada", "Delay", "Cy")),
        ("name,a,b\nCount,1,2\nSeats,2,1", "ranks", ("Count", "Seats")),
        ("Ann,a,1\nQuota,a,2", "long", ("Ann", "Quota")),
        ("Timestamp,a,b\nnoon,1,2\nTotal,1,2", "ranks", ("noon", "Total")),
    ],
)
def test_an_agent_may_have_any_name_with_literal(load, content, layout, agents):
    with pytest.raises(ValueError, match="give `literal` as true"):
        load(content, layout=layout)
    assert load(content, layout=layout, literal=True).agents == agents


def test_delays_find_an_agent_by_the_half_of_her_name_that_only_she_has(load, tmp_path):
    halves = INPUTS / "ranks_by_first_and_last_name.csv"
    instance = load(halves, layout="ranks", delays=INPUTS / "first_name_delays.csv")
    assert instance.agents == ("Ada L", "Ben K") and instance.delays.tolist() == [[2, 3], [1, 4]]
    delays, people = tmp_path / "delays.csv", INPUTS / "first_and_last_name.csv"
    services = ",".join(load(people).services)
    ones = ",1" * services.count(",")
    delays.write_text(f"name,{services}\nbob,2{ones}\nElm,3{ones}\nAnn Ash,4{ones}")
    assert load(people, delays=delays).delays[:, 0].tolist() == [4, 3, 2]
    delays.write_text(delays.read_text().replace("Ann Ash", "Ann"))
    with pytest.raises(ValueError, match="no agent named 'Ann'"):
        load(people, delays=delays)
    delays.write_text("2,1\n1,2")  # numbers are delays, though names end in them
    assert load("id,a,b\nLab 1,1,2\nLab 2,2,1", delays=delays).delays.tolist() == [[2, 1], [1, 2]]


@pytest.mark.parametrize("blank", ["", "NaN", "n/a"])
def test_a_blank_in_a_long_table_gets_what_one_in_a_wide_table_gets(load, blank):
    long = (INPUTS / "long_blank.csv").read_text().replace("Lab,\n", f"Lab,{blank}\n")
    wide = f"student,Lab,Studio,Hall\nBen,1,5,3\nAda,{blank},2,1"
    with pytest.raises(ValueError, match=r"row 5, column 3: there is no number.*`unranked`"):
        load(long, layout="long")
    for unranked in ("last", "never"):
        assert load(long, layout="long", unranked=unranked) == load(wide, unranked=unranked)
    assert load(long.replace("rating", "rank"), layout="long") == load(wide, layout="ranks")


def test_qualtrics_items_lose_only_the_question_that_all_share(load):
    text = (INPUTS / "qualtrics_hyphen.csv").read_text()
    assert load(text, layout="ranks").services == ("Mon - AM", "Mon - PM", "Tue - AM")
    text = text.replace("Mon - AM", "Lab - North").replace("Mon - PM", "E-bike")
    assert load(text, layout="ranks").services == ("Lab - North", "E-bike", "Tue - AM")


def test_a_legacy_qualtrics_export_has_three_rows_of_headings():
    instance = sbm.load(INPUTS / "qualtrics_legacy.csv", layout="ranks", ignore="2-4")
    assert ballots(instance) == {"R_1": "Lab>Hall>Studio", "R_2": "Hall>Studio>Lab"}


@pytest.mark.parametrize("status", ["Survey Preview", "1"])
def test_a_forms_own_test_answer_gets_a_notice_whose_remedy_works(load, status):
    rows = (INPUTS / "qualtrics_preview.csv").read_text().splitlines()
    rows[3] = rows[3].replace("Survey Preview", status).replace("preview", "")
    assert re.search(
        r"test answers.*\(row 4\).*; delete", notices(load, "\n".join(rows), layout="ranks")
    )
    del rows[3]
    assert load("\n".join(rows), layout="ranks").agents == ("R_1", "R_2")
    assert "test answers" not in notices(load, "\n".join(rows), layout="ranks")


def test_ratings_may_come_before_the_names(load):
    assert load("a,b,name\n1,2,Ann\n2,3,Bo\n3,1,Cy").services == ("a", "b")
    assert load("a,b,name\n50,2,Ann\n80,3,Bo", layout="ratings").services == ("a", "b")


def test_choices_invent_no_services():
    tied = sbm.load(INPUTS / "choices_invent_services.csv", layout="choices")
    assert ballots(tied) == {"Ann": "Kiln=Loom>Lathe", "Bob": "Kiln", "Cat": "Lathe>Loom>Kiln"}
    assert ballots(sbm.load(INPUTS / "repeated_choice.csv", layout="choices"))["Ann"] == "Loom>Kiln"


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (INPUTS / "word_answers.csv", {}, "'Loom'; give `scale`.*'Yes', 'Maybe', 'No'"),
        ("user,item,rating\nAnn,a,Yes", {"layout": "long"}, "give `scale`"),
        (INPUTS / "word_answers.csv", {"scale": "No,Yes"}, "column 3: 'Maybe' is not in `scale`"),
        ("name,a,b\nAnn,Yes,7", {"scale": SCALE}, "'7' is not in `scale`"),
        ("name,a,b\nAnn,No,No", {"scale": SCALE}, "row 2: the agent values no service"),
        ("a,b\n1,2", {"scale": "Yes"}, "scale must list"),
        ("a,b\n1,2", {"scale": ["Yes", "YES"]}, "scale must list"),
        ("a,b\n1,2", {"scale": set(SCALE)}, "scale must list"),
        ("a,b\n1,2", {"scale": SCALE, "layout": "choices"}, "choices name services"),
        ("a,b\n1,2", {"repeated": "both"}, "repeated must be one of 'first', 'last'"),
        ("a,b\n1,2", {"reverse": "no"}, "reverse must be one of"),
        (INPUTS / "old_trailing_comma.toi", {"scale": SCALE}, "`scale` is for tables"),
        ("name,ID,a\nAnn,7,1\nAnn,7,2", {"repeated": "last"}, "'ID' looks like a second column"),
        (INPUTS / "capacity_row.csv", {}, "row 2, .* capacities.* repeat a service's column"),
        ("name,a,b\nAnn,1,2\nMax seats:,2,2", {"layout": "ranks"}, "row 3, .* capacities"),
        ("Ann,a,1\nQuota,a,2", {"layout": "long"}, "row 2, .* capacities"),
        ("name,a,b\nAnn,1,2\nDelay (days),2,2", {}, "give them as `delays`"),
        ("Count,1st,2nd\n3,a,b\n2,b,a", {"layout": "choices"}, "'Count' .* count of ballots"),
        ("name,A,B,Votes\nAnn,a,b,3", {"layout": "choices"}, "'Votes' .* count of ballots"),
        ("code,Email,a,b\n1041,x@y,1,2\n1077,z@y,3,1", {}, "'code' looks like a column of ids"),
        ("code,a,b,name\n1041,1,2,Ann\n1077,3,1,Bo", {}, "'code' looks like a column of ids"),
        ("code,Team,a\n1,Red,2\n2,Blue,3\n3,Gold,3", {}, "'code' looks like a column of ids"),
        ("a,b\n1,2", {"literal": "yes"}, "literal must be one of"),
        ("name,Ranking\n,a,b\nBo,b,a", {"layout": "choices"}, "row 2, .*the agent has no name"),
        (
            INPUTS / "tie_by_column_order.csv",
            {"delays": INPUTS / "delays_misspelt.csv"},
            "no service named 'Klin'; perhaps 'Kiln'",
        ),
    ],
)
def test_a_refusal_names_the_cause(load, content, options, message):
    with pytest.raises(ValueError, match=message):
        load(content, **options)


@pytest.mark.parametrize(
    "scale", [["--scale", "No,Maybe,Yes"], ["--scale=No", "--scale=Maybe", "--scale=Yes"]]
)
def test_the_flags_read_a_file_and_can_be_given_again(tmp_path, scale):
    (path := tmp_path / "a b.csv").write_text("name,a,b,c\nSum,No,No,Yes\nSum,Yes,Maybe,-x")
    parser = argparse.ArgumentParser()
    common.add_file_arguments(parser)
    flags = [*scale, "--repeated", "last", "--reverse", "--missing=-x", "--header", "--literal"]
    options = parser.parse_args([str(path), *flags])
    assert ballots(common.load_instance(options)) == {"Sum": "b>a"}
    assert parser.parse_args(common.file_arguments(options)) == options
