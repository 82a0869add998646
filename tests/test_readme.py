"""The README against the committed results, the citation file and the real rules."""

import re
import runpy

import pytest
import yaml

import sbm
from tests.experiments import PUBLISHED, RESULTS
from tests.support import ROOT
from workflow.framework import facts

README = (ROOT / "README.md").read_text(encoding="utf-8")
# A link or a heading finds each paragraph, whose only numbers must be these quotes.
QUOTES = {
    "#brrsd-regret": {"ordinary_markets": ["exploring", "size", "horizon"]},
    "#open-shop": {"thm6iii": ["small", "count", "tight"]},
    "(docs/mechanisms.md),": {"advice": ["over_rrsd", "over_draft"]},
    "**Its price": {"tradeoff": ["crowd", "quota_worst", "rrsd_bound"]},
}
VERDICTS = {
    "reproduced": "thm6iii half linear learning gap_free optimal quota sharing",
    "corrected": "thm1 thm2",
    "counterexample": "thm3 thm4 thm6i thm6ii",
}


def numbers(text):
    """Those in links and in bold headings are names."""
    prose = re.sub(r"\*\*.*?\*\*|\]\(.*?\)", "", text)
    return re.findall(r"\d+(?:\.\d+)?[⁰¹²³⁴⁵⁶⁷⁸⁹]*", prose)


def paragraph(link):
    (found,) = (each for each in re.split(r"\n\n|\n- ", README) if link in each)
    return found


def test_its_table_is_the_runs():
    rows = re.search(r"^\| mechanism .*?\n\n", README, re.M | re.S)[0].strip().splitlines()
    table = (RESULTS / "tables/table1_brief.md").read_text(encoding="utf-8").splitlines()
    assert len(rows) > 4 and set(rows) <= set(table)
    size = facts.read(RESULTS, "summary")["facts"]["size"]
    assert numbers(paragraph("#distortion-and-incentives")) == [str(size)]


@pytest.mark.parametrize("link", QUOTES)
def test_its_numbers_are_the_runs(link):
    ((part, names),) = QUOTES[link].items()
    quotes = facts.read(RESULTS, part)["quotes"]
    assert numbers(paragraph(link)) == numbers(" ".join(quotes[name] for name in names))


def test_its_findings_are_the_runs():
    for verdict, claims in VERDICTS.items():
        assert {PUBLISHED[claim] for claim in claims.split()} == {verdict}
    assert facts.read(RESULTS, "advice")["quotes"]["advised"] == "quota_rsd"


def test_its_pictures_exist():
    pictures = re.findall(r'<img src="(.*?)"', README)
    assert pictures and all((ROOT / picture).is_file() for picture in pictures)


def test_its_bibtex_equals_the_citation_file():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_bytes())
    paper = citation["references"][0]
    names = ("{family-names}, {given-names}".format_map(each) for each in paper["authors"])
    entries = re.findall(r"^@\w+\{.*?^\}", README, re.M | re.S)
    assert [dict(re.findall(r"(\w+) = \{(.*)\},", entry)) for entry in entries] == [
        {
            "author": " and ".join(names),
            "booktitle": paper["collection-title"],
            "number": paper["issue"],
            **{key: str(paper[key]) for key in ("title", "volume", "year", "doi")},
        },
        {
            "title": citation["title"],
            "author": " and ".join(f"{{{each['name']}}}" for each in citation["authors"]),
            "version": citation["version"],
            "year": citation["date-released"][:4],
        },
    ]
    assert citation["version"] == sbm.__version__


@pytest.mark.slow
def test_its_picture_of_the_stages_is_that_of_the_rules():
    script = runpy.run_path(str(ROOT / "docs/draw_stages.py"))
    drawn = script["picture"](script["rule_graph"]())
    assert drawn == (ROOT / "docs/stages.svg").read_text(encoding="utf-8"), "run `make api`"
