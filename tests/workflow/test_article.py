"""The article, built from the committed results and from changed copies of them.

Passages are found by their labels, so rewording one fails no test. Most tests evaluate the text
without laying out its pages, which is quicker.
"""

import json
import re
import shutil
from dataclasses import dataclass, field
from functools import cache

import pytest
import typst
import yaml

from tests.support import ROOT
from tests.workflow.test_settings import merged
from workflow import compare
from workflow.documents import article
from workflow.framework import storage
from workflow.planning import sources
from workflow.planning.settings import published_config, validated

COMMITTED = ROOT / "paper_figures"
ROWS = storage.read_text_rows(COMMITTED / "claims.csv")
HOSTILE = '#panic("ran") $x^$ *a* @nowhere <b> ] \\ // c'
RESULTS = article.numbered_results()
CITED = yaml.safe_load((article.TEXT / "references.yaml").read_bytes())
NOTICES = {"other-config", "other-verdicts", "other-advice"}
MEASUREMENTS = {"measured-table", "gains-and-losses", "largest-loss", "price-of-truth"}
# The passages that draw a conclusion from each claim, apart from theorems and their proofs
CONCLUSIONS = {
    "thm1": "two-readings repaired-table pigeonhole",
    "separation": "two-readings chance-helps",
    "sharing": "two-readings chance-helps",
    "one_shot": "single-round",
    "thm2": "two-readings",
    "thm3": "abstract-paper repaired-table main-point false-step",
    "half": "abstract-paper repaired-table main-point sound-method in-short-thm3",
    "drrsd_ratio": "repaired-table false-step",
    "thm4": "abstract-paper two-readings repaired-table long-delays",
    "linear": "abstract-paper two-cases good-news quota-compared in-short-thm4",
    "bounded": "abstract-paper two-readings two-cases good-news in-short-thm4",
    "alg1": "long-delays",
    "eq2": "long-delays",
    "eq3": "long-delays",
    "one_round": "long-delays",
    "lemma1": "balanced-orders",
    "thm5": "repaired-table balanced-orders",
    "appC": "appendix-c",
    "spaced": "",
    "thm6i": "abstract-learning inherited",
    "thm6ii": "abstract-learning inherited",
    "learning": "abstract-learning sound-method logarithm-measured in-short-thm6i",
    "thm6iii": "abstract-learning factor-two",
    "explore_length": "factor-two",
    "thm7": "",
    "floor": "abstract-best repaired-table whole-answer good-news",
    "topup": "abstract-best whole-answer abstract-advice advice-given",
    "phased": "abstract-best whole-answer abstract-advice advice-given",
    "tiered": "abstract-best whole-answer",
    "hybrid": "",
    "turns": "taking-turns",
    "topup_online": "sound-method",
    "phased_ic": "sound-method",
    "optimal": "abstract-best whole-answer good-news",
    "quota": "abstract-advice quota-compared quota-attacked advice-given",
    "gap_free": "abstract-learning ordinary-markets usual-repair repair-limits repair-measured",
}


@dataclass
class Draft:
    """What the article and its supplement hold, before their pages are laid out."""

    shown: set = field(default_factory=set)
    left_out: set = field(default_factory=set)
    labelled: dict = field(default_factory=dict)
    text: str = ""


def nodes(tree):
    if isinstance(tree, dict):
        yield tree
    for child in tree.values() if isinstance(tree, dict) else tree:
        if isinstance(child, dict | list):
            yield from nodes(child)


def words(tree):
    pieces = (" " if node.get("func") == "space" else node.get("text") for node in nodes(tree))
    return "".join(piece for piece in pieces if isinstance(piece, str))


def queried(root, source):
    (root / "query.typ").write_text(source, encoding="utf-8")
    compiler = typst.Compiler(root / "query.typ", ignore_system_fonts=True)
    return json.loads(compiler.query("<answer>", field="value", one=True))


def drafted(folder, config=None):
    """It also checks what would stop the layout: a reference to something that was left out."""
    both = '#metadata((include "main.typ", include "supplement.typ")) <answer>'
    with article.gathered(folder, config or published_config()) as root:
        documents = queried(root, both)
    draft = Draft()
    for document in documents:
        found = list(nodes(document))
        labelled = {node["label"].strip("<>"): node for node in found if "label" in node}
        targets = {node["target"].strip("<>") for node in found if node.get("func") == "ref"}
        assert targets <= {*labelled, *RESULTS, *CITED}
        assert not any(node.get("value") == "lacking" for node in found)
        draft.shown |= {node["value"] for node in found if node.get("label") == "<passage>"}
        draft.left_out |= {node["value"] for node in found if node.get("label") == "<left-out>"}
        draft.labelled |= labelled
        draft.text += "".join(node["text"] for node in found if isinstance(node.get("text"), str))
    return draft


@cache
def published():
    return drafted(COMMITTED)


@pytest.fixture
def folder(tmp_path):
    """A copy of the committed results, without the evidence, which the article must not need."""
    copy = tmp_path / "results"
    for name in ("facts", "tables"):
        shutil.copytree(COMMITTED / name, copy / name)
    (copy / "figures").symlink_to(COMMITTED / "figures")
    shutil.copy(COMMITTED / "claims.csv", copy)
    return copy


def change(file, where, **cells):
    rows = storage.read_text_rows(file)
    assert any(map(where, rows))
    storage.write_csv(file, [row | cells if where(row) else row for row in rows])


def requote(folder, part, **quotes):
    file = folder / f"facts/{part}.json"
    saved = json.loads(file.read_bytes())
    file.write_text(json.dumps(saved | {"quotes": saved["quotes"] | quotes}))


def cells(draft, label):
    (table,) = (node for node in nodes(draft.labelled[label]) if node.get("func") == "table")
    return [words(cell).strip() for cell in table["children"] if cell["func"] == "cell"]


def test_the_published_results_bear_out_every_passage():
    assert {row["claim"]: row["verdict"] for row in ROWS}.items() >= article.WRITTEN_FOR.items()
    assert CONCLUSIONS.keys() == article.WRITTEN_FOR.keys()
    assert published().left_out <= NOTICES and not published().shown & NOTICES
    assert {f"{part}-of-{key}" for part in ("statement", "proof") for key in RESULTS} <= (
        published().shown
    )


@pytest.mark.slow
@pytest.mark.parametrize("claim", article.WRITTEN_FOR)
def test_another_verdict_takes_our_conclusions_with_it(folder, claim):
    other = "counterexample" if article.WRITTEN_FOR[claim] == "reproduced" else "reproduced"
    change(folder / "claims.csv", lambda row: row["claim"] == claim, verdict=other, measured="Seen")
    draft = drafted(folder)
    theorems = [key for key, result in RESULTS.items() if claim in result["claims"]]
    gone = {f"{part}-of-{key}" for part in ("statement", "proof") for key in theorems}
    assert gone | set(CONCLUSIONS[claim].split()) <= published().shown - draft.shown
    assert "other-verdicts" in draft.shown and "Seen" in draft.text


def test_a_run_that_settles_nothing_concludes_nothing(folder):
    change(folder / "claims.csv", bool, verdict="inconclusive", survives="")
    untested = [key for key, result in RESULTS.items() if not result["rests_on"]]
    proved = {f"{part}-of-{key}" for part in ("statement", "proof") for key in untested}
    shown = {name for name in drafted(folder).shown if not name.startswith("in-short-")}
    assert shown <= NOTICES | MEASUREMENTS | proved


def test_numbers_come_from_the_results_and_a_passage_goes_with_its_quote(folder):
    requote(folder, "thm6iii", tight="77.125")
    requote(folder, "quota", worst="")
    change(folder / "tables/tradeoff_table.csv", bool, **{"distortion, typical": "4242"})
    draft = drafted(folder)
    assert "77.125" in draft.text and "4242" in cells(draft, "trade-off")
    assert draft.left_out - NOTICES == {"quota-attacked"}


def test_the_advice_and_the_price_of_truthfulness_follow_the_comparisons(folder):
    requote(folder, "advice", advised="", over_draft="1.02")
    draft = drafted(folder)
    assert published().shown - draft.shown == {"abstract-advice", "advice-given", "price-of-truth"}
    assert draft.shown - published().shown == {"other-advice"}


def test_another_choice_of_mechanisms_gets_its_own_advice_in_place_of_our_comparison():
    draft = drafted(COMMITTED, validated(merged({"compare": ["rrsd", "topup_rsd"]})))
    assert draft.shown >= {"other-advice", "measured-table"}
    assert not draft.shown & {"advice-given", "gains-and-losses", "largest-loss", "price-of-truth"}


@pytest.mark.slow
def test_a_run_with_new_claims_and_no_comparisons_is_typeset(folder):
    new = [ROWS[0] | {"claim": "theirs"}, ROWS[0] | {"claim": "mine", "source": "ours"}]
    storage.write_csv(folder / "claims.csv", ROWS + new)
    for file in folder.glob("facts/*.json"):
        file.write_text(json.dumps(json.loads(file.read_bytes()) | {"quotes": {}}))
    for name in article.TABLES:
        storage.write_csv(folder / f"tables/{name}.csv", [])
    for name in article.SOURCES:
        assert article.typeset(folder, published_config(), name).startswith(b"%PDF")
    draft = drafted(folder)
    assert "gains-and-losses" in draft.left_out and "mine" in cells(draft, "evidence")[-1]
    assert len(cells(draft, "papers-claims")) == len(cells(published(), "papers-claims")) + 3


def test_each_claim_is_shown_with_its_verdict(folder):
    change(folder / "claims.csv", lambda r: r["claim"] in ("thm3", "hybrid"), verdict="untestable")
    rows, draft = storage.read_text_rows(folder / "claims.csv"), drafted(folder)
    papers = [row["verdict"] for row in rows if row["source"] != "ours"]
    assert cells(draft, "papers-claims")[1::3] == papers
    evidence = " ".join(cells(draft, "evidence"))
    assert {row["claim"] for row in rows if row["source"] == "ours"} <= set(
        re.findall(r"\w+", evidence)
    )
    assert re.findall(r"(\w+)†? \(untestable\)", evidence) == ["hybrid"]


def test_every_coq_theorem_that_the_article_names_exists():
    statements = "".join(file.read_text() for file in ROOT.glob("proofs/*Statements.v"))
    named = {name for result in RESULTS.values() for name in result["coq"]}
    assert named <= set(re.findall(r"^ *Theorem (\w+)", statements, re.M))
    assert named <= set(re.findall(r"\w+", " ".join(cells(published(), "evidence"))))


def test_names_stay_text_and_another_config_is_named_without_its_paths(folder, tmp_path):
    change(folder / "tables/quota_gains.csv", bool, rival=HOSTILE)
    change(folder / "claims.csv", bool, survives=HOSTILE)
    config = validated(merged({"name": "mine", "seed": 5, "mechanisms": [f"{tmp_path}/m.py:f"]}))
    draft = drafted(folder, config)
    assert HOSTILE in cells(draft, "gains") and HOSTILE in cells(draft, "papers-claims")
    assert "other-config" in draft.shown and "name, seed, mechanisms" in draft.text
    assert str(tmp_path) not in draft.text


@pytest.mark.slow
def test_results_come_in_the_order_of_their_numbers_and_keep_to_their_pages():
    question = """#include "%s"\n#context [#metadata((
        results: query(figure.where(kind: "result")).map(it => str(it.label)),
        main: query(<end-of-main-text>).map(it => it.location().page()),
        pages: counter(page).final().first(),
    )) <answer>]"""
    with article.gathered(COMMITTED, published_config()) as root:
        own, supplement = (queried(root, question % name) for name in article.SOURCES.values())
    assert own["results"] == list(article.LISTED["article"])
    assert supplement["results"] == list(article.LISTED["supplement"])
    assert own["main"][0] <= 8 and own["pages"] <= 15 and own["pages"] + supplement["pages"] <= 18


@pytest.mark.slow
@pytest.mark.parametrize("name", article.SOURCES)
def test_the_bytes_repeat_anywhere_and_typst_has_no_warning(folder, monkeypatch, name):
    with article.gathered(COMMITTED, published_config()) as root:
        options = {"ignore_system_fonts": True, "pdf_tags": False}
        first, complaints = typst.compile_with_warnings(root / article.SOURCES[name], **options)
    assert [each.message for each in complaints] == []
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1000000000")
    assert article.typeset(folder, published_config(), name) == first
    assert b"CreationDate" not in first and len(first) < 600_000


@pytest.mark.slow
def test_verify_covers_the_article(folder, tmp_path):
    name = article.SUPPLEMENT
    (folder / name).write_bytes(article.typeset(folder, published_config(), name))
    (folder / "tables/points.csv").write_text("ratio\n0.625\n")
    rebuilt = shutil.copytree(folder, tmp_path / "rebuilt", symlinks=True)

    def named():
        return [line.partition(":")[0] for line in compare.differences(folder, rebuilt)]

    assert named() == []
    (rebuilt / name).write_bytes(b"%PDF")
    assert named() == [name]
    (rebuilt / "tables/points.csv").write_text("ratio\n0.62500001\n")
    assert named() == []  # another machine's rounding may move the article's bytes
    (folder / name).write_bytes(b"%PDF stale")
    assert named() == [name]


def test_no_other_stage_runs_the_articles_code():
    (ours,) = sources.files(sources.WORKFLOW / "documents/article.py")
    stages = [file.stem for file in sources.WORKFLOW.glob("stages/*.py")]
    assert [stage for stage in stages if ours in sources.stage(stage)] == ["typeset"]


def test_the_errata_list_every_correction_under_the_articles_numbers():
    errata = (ROOT / "docs/errata.md").read_text(encoding="utf-8")
    cited = dict(re.findall(r"^\| `(\w+)` \|(?:[^|]*\|){3} ([^|]*) \|", errata, re.M))
    assert list(cited) == [
        row["claim"] for row in ROWS if row["repair"] and row["source"] != "ours"
    ]
    for claim, places in cited.items():
        theorems = set(re.findall(r"Theorem \w+", places))
        assert {r["title"] for r in RESULTS.values() if claim in r["claims"]} <= theorems, claim
        assert theorems <= {result["title"] for result in RESULTS.values()}


def test_the_citation_names_the_article():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_bytes())["references"][-1]
    assert published().text.startswith(citation["title"] + citation["authors"][0]["name"])
