"""The article, built from the committed results and from changed copies of them."""

import json
import re
import shutil
from functools import cache

import pytest
import typst
import yaml

import sbm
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
# Words of our conclusion on each claim, in the abstract, the article or the supplement.
CONCLUSIONS = {
    "thm1": ["Much of it stands", "Both lower bounds stand", "It is true, but needs another proof"],
    "separation": ["is real in a single round", "chance helps a great deal"],
    "sharing": ["is then within a constant", "at most 4 times"],
    "one_shot": ["In a single round more is true"],
    "thm2": ["Much of it stands", "needs one subscript changed"],
    "thm3": ["Two guarantees fail", "nearly doubles", "restore the constant"],
    "half": ["Two guarantees fail", "no lie more than doubles", "main point survives"],
    "drrsd_ratio": ["The same holds for DRRSD", "each segment repeats it"],
    "thm4": ["Two guarantees fail", "Theorem 4 can fail"],
    "linear": ["Much of it stands", "true in two wide cases", "We multiply two lower bounds"],
    "alg1": ["two of its steps break", "The conversion loses"],
    "eq2": ["two of its steps break", "The conversion loses"],
    "eq3": ["two of its steps break", "can fail by a factor"],
    "one_round": ["two of its steps break", "needs rewards that sum to 1"],
    "lemma1": ["already such a set"],
    "thm5": ["must grow with the delays", "DRRSD earns nothing"],
    "appC": ["looks like a misprint"],
    "spaced": ["Spaced RSD is truthful"],
    "thm6i": ["so do the two regret bounds", "inherit the counterexamples"],
    "learning": ["including the cost of learning", "is sound too", "learning costs a logarithm"],
    "thm6ii": ["so do the two regret bounds", "IC regret grows"],
    "thm6iii": ["6(iii) is right", "at most twice the least"],
    "explore_length": ["waits for one another", "at most twice the least"],
    "thm7": ["the reduction behind it"],
    "floor": ["long delays defeat every", "no other mechanism could", "however long the delays"],
    "bounded": ["when delays are bounded", "true in two wide cases"],
    "topup": ["Truthfulness, however", "Truthfulness is cheap", "Which to use", "go stale"],
    "turns": ["keeps it truthful", "stays truthful in turns"],
    "topup_online": ["either of our mechanisms gives both"],
    "phased": ["a truthful form of RRSD", "Phased RRSD is truthful", "Which to use"],
    "phased_ic": ["either of our mechanisms gives both"],
    "tiered": ["logarithm can be removed", "other probabilities for the periods"],
    "hybrid": ["has both of the bounds", "recover much of that loss"],
}
BOTH = '#metadata((include "main.typ", include "supplement.typ")) <all>'


def _words(node):
    if isinstance(node, list):
        return "".join(map(_words, node))
    if not isinstance(node, dict):
        return ""
    if node.get("func") == "ref":
        return node["target"]
    own = node["text"] if isinstance(node.get("text"), str) else " " * (node.get("func") == "space")
    return own + _words(list(node.values()))


def queried(root, source, selector):
    (root / "query.typ").write_text(source, encoding="utf-8")
    compiler = typst.Compiler(root / "query.typ", ignore_system_fonts=True)
    return json.loads(compiler.query(selector, field="value", one=True))


def text_of(folder, config=None):
    """The words of the article and its supplement, without laying out their pages."""
    with article.gathered(folder, config or published_config()) as root:
        tree = queried(root, BOTH, "<all>")
    return " ".join(_words(tree).split())


@cache
def published_text():
    return text_of(COMMITTED)


@pytest.fixture
def folder(tmp_path):
    """A copy of the committed results."""
    copy = tmp_path / "results"
    for name in ("evidence", "tables"):
        shutil.copytree(COMMITTED / name, copy / name)
    (copy / "figures").symlink_to(COMMITTED / "figures")
    shutil.copy(COMMITTED / "claims.csv", copy)
    return copy


def change(file, where, **cells):
    rows = storage.read_text_rows(file)
    assert any(map(where, rows))
    storage.write_csv(file, [row | cells if where(row) else row for row in rows])


def test_the_text_is_written_for_the_published_verdicts():
    assert {row["claim"]: row["verdict"] for row in ROWS}.items() >= article.WRITTEN_FOR.items()
    assert CONCLUSIONS.keys() == article.WRITTEN_FOR.keys()


@pytest.mark.slow
@pytest.mark.parametrize("claim", article.WRITTEN_FOR)
def test_another_verdict_takes_our_conclusions_with_it(folder, claim):
    other = "counterexample" if article.WRITTEN_FOR[claim] == "reproduced" else "reproduced"
    cells = {"verdict": other, "survives": "", "measured": "Something else was seen."}
    cells["statement"] = "Something."  # it is quoted under any verdict, in the theorem's own words
    change(folder / "claims.csv", lambda row: row["claim"] == claim, **cells)
    text = text_of(folder)
    assert [words for words in CONCLUSIONS[claim] if words not in published_text()] == []
    assert [words for words in CONCLUSIONS[claim] if words in text] == []
    assert "Other verdicts" in text and "Something else was seen." in text
    assert "number-outside-its-given" not in text


@pytest.mark.slow
def test_a_run_that_settles_nothing_is_typeset_and_concludes_nothing(folder):
    change(folder / "claims.csv", bool, verdict="inconclusive", survives="", measured="")
    for name in article.SOURCES:
        assert article.typeset(folder, published_config(), name).startswith(b"%PDF")
    verdicts = (
        r"\b(?:stands|(?:point|largely) survives|true as|theorem is true|is right|is sound"
        r"|misprint|inherit|can fail, for|is cheap|we prove)\b"
    )
    assert re.findall(verdicts, text_of(folder)) == []
    assert len(re.findall(verdicts, published_text())) > 5


@pytest.mark.slow
def test_numbers_follow_the_evidence(folder):
    change(folder / "evidence/steep_ladders.csv", bool, distortion_lower="77.125")
    change(folder / "tables/table1_repaired.csv", bool, **{"distortion: measured": "4242 at s = 1"})
    text = text_of(folder)
    for words in ("rises from about 77.1", "4242 at s = 1"):
        assert words in text and words not in published_text()


@pytest.mark.slow
def test_the_advice_goes_if_top_up_rsd_loses_where_services_are_scarce(folder):
    change(
        folder / "evidence/scarcity.csv", lambda row: row["mechanism"] == "topup_rsd", welfare="1"
    )
    assert "Which to use" in published_text() and "Which to use" not in text_of(folder)


def laid_out(folder, expression, source="main.typ"):
    """The value of a Typst expression, once the pages are laid out."""
    with article.gathered(folder, published_config()) as root:
        question = f'#include "{source}"\n#context [#metadata({expression}) <answer>]'
        return queried(root, question, "<answer>")


def table_rows(folder, label):
    table = laid_out(folder, f"query(<{label}>).first().body")
    while table["func"] != "table":
        table = table.get("child") or table["children"][0]
    cells = [_words(cell).strip() for cell in table["children"] if cell["func"] == "cell"]
    return [cells[k : k + 4] for k in range(0, len(cells), 4)]


@pytest.mark.slow
@pytest.mark.parametrize("changed", ["", "thm3", "hybrid"])
def test_each_claim_is_shown_with_its_owner_and_verdict(folder, changed):
    if changed:
        change(folder / "claims.csv", lambda row: row["claim"] == changed, verdict="inconclusive")
    rows = storage.read_text_rows(folder / "claims.csv")
    papers = [(title, verdict) for title, _, verdict, _ in table_rows(folder, "papers-claims")]
    assert papers == [(r["title"], r["verdict"]) for r in rows if r["source"] == "the paper"]
    ours = {
        claim: verdict
        for _, _, tested, _ in table_rows(folder, "evidence")
        for claims, verdict in re.findall(r"our ([\w, ]+): (\w+)", tested)
        for claim in claims.split(", ")
    }
    assert ours == {row["claim"]: row["verdict"] for row in rows if row["source"] == "ours"}


@pytest.mark.slow
def test_every_coq_theorem_that_the_article_names_exists():
    statements = "".join(file.read_text() for file in ROOT.glob("proofs/*Statements.v"))
    proved = set(re.findall(r"^ *Theorem (\w+)", statements, re.M))
    cells = [proof.partition(" (")[0] for _, proof, _, _ in table_rows(COMMITTED, "evidence")]
    named = {name for cell in cells if cell != "on paper only" for name in cell.split(", ")}
    assert len(named) > 10 and named - proved == set()


@pytest.mark.slow
@pytest.mark.parametrize("source", article.SOURCES.values())
def test_results_come_in_the_order_of_their_numbers_and_each_has_a_proof(source):
    own = [key for key, r in RESULTS.items() if (r["number"][0] == "S") == (source != "main.typ")]
    labels = 'query(figure.where(kind: "result")).map(it => str(it.label))'
    assert laid_out(COMMITTED, labels, source) == own
    assert [key for key in own if f"Proof of <{key}>" not in published_text()] == []


@pytest.mark.slow
def test_the_article_keeps_to_its_pages():
    pages = "(locate(<end-of-main-text>).page(), counter(page).final().first())"
    main, whole = laid_out(COMMITTED, pages)
    assert main <= 8 and whole <= 15


@pytest.mark.slow
def test_names_stay_text_and_another_config_is_named_without_its_paths(folder, tmp_path):
    change(folder / "tables/table1_repaired.csv", bool, mechanism=HOSTILE)
    change(folder / "claims.csv", bool, survives=HOSTILE)
    config = validated(merged({"name": "mine", "seed": 5, "mechanisms": [f"{tmp_path}/m.py:f"]}))
    text = text_of(folder, config)
    assert text.count(HOSTILE) > 10 and str(tmp_path) not in text
    assert "Not the default run" in text and "name, seed, mechanisms." in text
    assert "Not the default run" not in published_text()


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
    (folder / article.NAME).write_bytes(article.typeset(folder, published_config()))
    rebuilt = shutil.copytree(folder, tmp_path / "rebuilt", symlinks=True)

    def named():
        return [line.partition(":")[0] for line in compare.differences(folder, rebuilt)]

    assert named() == []
    (rebuilt / article.NAME).write_bytes(b"%PDF")
    assert named() == [article.NAME]
    change(rebuilt / "evidence/wide_liar.csv", lambda row: row["n"] == "13", ratio="0.62500001")
    assert named() == []  # another machine's rounding may move the article's bytes
    (folder / article.NAME).write_bytes(b"%PDF stale")
    assert named() == [article.NAME]


def test_no_other_stage_runs_the_articles_code():
    ours = {sources.WORKFLOW / f"documents/{name}.py" for name in ("article", "quoted")}
    stages = [file.stem for file in sources.WORKFLOW.glob("stages/*.py")]
    assert [stage for stage in stages if ours & set(sources.of_stage(stage))] == ["typeset"]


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


@pytest.mark.slow
def test_the_citation_names_the_article():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_bytes())["preferred-citation"]
    assert published_text().startswith(citation["title"] + citation["authors"][0]["name"])
    assert citation["version"] == sbm.__version__
