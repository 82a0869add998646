"""The report, its Markdown twin and the notebook, built from the committed results."""

import ast
import html
import json
import re
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from tests.support import ROOT
from tests.workflow.test_settings import merged
from workflow.documents.report import COLUMNS, FOLDER, Report, chapters, markdown_text, read_yaml
from workflow.experiments import ALL
from workflow.framework import storage
from workflow.planning.plan import Plan
from workflow.stages import notebook

COMMITTED = ROOT / "paper_figures"
ROWS = storage.read_text_rows(COMMITTED / "claims.csv")
PAGES = {"report.html": lambda text: text, "README.md": markdown_text}
OUTLINE = read_yaml(FOLDER / "outline.yaml")
THREE_RESULTS = {
    "distortion-and-incentives": ["summary", "thm4", "thm3", "tradeoff"],
    "brrsd-regret": ["thm6i", "learning", "thm6ii"],
    "open-shop": ["thm6iii"],
}
HOSTILE = '<script>alert("x")</script> | *a* [b](c) {{ 7 * 7 }}'


@pytest.fixture
def report(tmp_path, monkeypatch):
    """Builds the report as if claims.csv had these changes, given by claim."""
    monkeypatch.chdir(tmp_path)
    Path("paper_figures").mkdir()
    for folder in ("facts", "figures", "tables"):
        Path("paper_figures", folder).symlink_to(COMMITTED / folder)

    def build(**changes):
        rows = [row | changes.get(row["claim"], {}) for row in ROWS]
        storage.write_csv("paper_figures/claims.csv", rows)
        return Report(Plan.of(merged({})))

    return build


def text_of(report, page):
    written = report.written(page)
    return html.unescape(written) if page.endswith("html") else written


def summary_of(report, page):
    return text_of(report, page).partition('id="main-findings"')[2].partition('id="advice"')[0]


def rendered(report, page):
    written = report.written(page)
    return written if page.endswith("html") else MarkdownIt().enable("table").render(written)


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("changes", [{}, {"thm3": {"source": "ours", "verdict": "inconclusive"}}])
def test_each_claim_is_shown_with_its_owner_and_verdict(report, page, changes):
    markup = rendered(report(**changes), page)
    for row in storage.read_text_rows("paper_figures/claims.csv"):
        _, section = markup.split(f' id="{row["claim"]}"')
        heading, body = section.partition(">")[2].split("</h3>")[:2]
        assert words(heading).startswith(row["title"])
        assert words(heading).split()[-1].strip("()") == row["verdict"]
        owner = "Our" if row["source"] == "ours" else "The paper's"
        assert f"{owner} claim. {row['statement']}" in words(body)
        is_shown = all(words(html.escape(row[key])) in words(body) for key in ("measured", "rule"))
        is_advised = markup.index(section) < markup.index(' id="other-mechanisms"')
        assert is_shown if is_advised else f"facts/{row['claim']}.json" in words(body)
        lines = re.findall(r"<tr>.*?</tr>", markup, re.S)
        (line,) = (line for line in lines if f'href="#{row["claim"]}"' in line)
        assert words(line.split("</td>")[1]).split()[0] == row["verdict"]


@pytest.mark.parametrize(
    "name",
    ["1. list", "12) list", "7.", "- a", "+ a", "---", "===", "# a #", "    code", "a\r# b", "> a"],
)
def test_a_name_that_opens_a_line_stays_text_in_markdown(name):
    shown = MarkdownIt().render(markdown_text(name))
    assert shown == f"<p>{html.escape(' '.join(name.split()))}</p>\n"


def test_the_report_needs_no_network(report):
    page = report().written("report.html")
    assert "<script" not in page and not re.search(r'(src|href)="(?!data:|#)|url\(|@import', page)
    assert page.count("<img") == len(list(COMMITTED.glob("figures/*.png")))


@pytest.mark.parametrize("page", PAGES)
def test_every_claim_has_an_anchor_and_every_link_a_target(report, page):
    written = report().written(page)
    anchors = re.findall(r' id="([^"]+)"', written)
    assert len(anchors) == len(set(anchors))
    linked = set(re.findall(r'(?:href="|\]\()#([\w-]+)', written))
    assert {row["claim"] for row in ROWS} <= linked <= {*anchors, "main-findings"}


@pytest.mark.parametrize("page", PAGES)
def test_released_anchors_keep_working(report, page):
    released = Path(__file__).with_name("released_anchors.txt").read_text().split()
    assert set(released) <= set(re.findall(r' id="([^"]+)"', report().written(page)))


@pytest.mark.parametrize("page", PAGES)
def test_the_three_results_come_first_and_other_mechanisms_last(report, page):
    written = text_of(report(), page)
    numbers = [int(k) for k in re.findall(r"(?:<b>|\*\*)Figure (\d+)\.", written)]
    assert numbers == list(range(1, len(list(COMMITTED.glob("figures/*.png"))) + 1))
    results = [mark for chapter, parts in THREE_RESULTS.items() for mark in (chapter, *parts)]
    rest = ["papers-claims", "thm1", "our-claims", "floor", "other-mechanisms", "tiered"]
    places = [written.index(f' id="{mark}"') for mark in ["advice", *results, *rest]]
    assert places == sorted(places)


@pytest.mark.parametrize("page", PAGES)
def test_each_claim_is_in_its_owners_table_alone(report, page):
    written = text_of(report(), page)
    tables = {
        source: re.split("<h3|###", written.partition(f' id="{chapter}"')[2])[0]
        for source, chapter in (("the paper", "papers-claims"), ("ours", "our-claims"))
    }
    for row in ROWS:
        for source, table in tables.items():
            listed = re.search(rf'#{row["claim"]}[")]', table)
            assert bool(listed) == (source == row["source"]), row["claim"]
        assert PAGES[page](row["survives"]) in tables[row["source"]]


@pytest.mark.parametrize(
    ("like", "chapter"),
    [("thm2", "papers-claims"), ("one_shot", "our-claims"), ("tiered", "other-mechanisms")],
)
def test_a_part_that_the_outline_does_not_name_finds_its_chapter(report, like, chapter):
    new = report().parts[like]._replace(id="new")
    assert [(each["id"], each["parts"]) for each in chapters([new])] == [(chapter, [new])]


@pytest.mark.parametrize("page", PAGES)
def test_tallies_are_folded_away(report, page):
    written = report().written(page)
    unfolded = re.sub("<details>.*?</details>", "", written, flags=re.S)
    assert "figure-thm6iii_ratio" in unfolded
    for name in OUTLINE["tallies"]:
        assert PAGES[page](name) in written and name not in unfolded.replace("\\", "")


@pytest.mark.parametrize("finding", read_yaml(FOLDER / "findings.yaml"), ids=lambda f: f["link"])
def test_a_finding_is_shown_only_under_its_verdicts(report, finding):
    built = report()
    for page, escaped in PAGES.items():
        assert escaped(finding["headline"]) in summary_of(built, page)
        for claim, verdict in finding["verdicts"].items():
            built.verdicts[claim]["verdict"] = "inconclusive"
            written = summary_of(built, page)
            assert escaped(finding["headline"]) not in written
            assert re.search(rf'#{claim}[")]', written)
            built.verdicts[claim]["verdict"] = verdict


def test_a_conclusion_goes_with_its_verdict(report):
    usual = report().parts["thm3"].paragraphs[0]
    assert usual in text_of(report(), "report.html")
    assert usual not in text_of(report(thm3={"verdict": "reproduced"}), "report.html")


def test_text_stays_text(report):
    shown = ("place", "statement", "survives", "repair", "measured", "rule")
    built = report(thm3=dict.fromkeys(shown, HOSTILE))
    built.parts["thm3"] = built.parts["thm3"]._replace(heading=HOSTILE)
    built.parts["summary"].exhibits[0].rows[:] = [{HOSTILE: HOSTILE}]
    page, markdown = map(built.written, PAGES)
    assert "<script" not in page and html.unescape(page).count(HOSTILE) >= len(shown) + 3
    assert not re.search(r"(?<!\\)(<script|\*a\*|\[b\])", markdown)


@pytest.mark.parametrize(
    ("page", "committed"), [("claims.md", ROOT / "docs"), ("columns.md", COMMITTED)]
)
def test_the_generated_pages_are_current(report, page, committed):
    written = report().written(page)
    assert written == (committed / page).read_text(encoding="utf-8"), "run `make reproduce`"
    for link in re.findall(r"\]\(([^)#]+)", written):
        assert (committed / link).exists(), link


def named(file):
    return {name for names in read_yaml(file) for name in names.split(", ")}


@pytest.mark.parametrize("experiment", ALL, ids=lambda experiment: experiment.name)
def test_the_dictionary_has_every_column_of_the_evidence(experiment):
    files = [COMMITTED / f"evidence/{sweep.name}.csv" for sweep in experiment.sweeps]
    found = {column for file in files if file.exists() for column in storage.read_frame(file)}
    own = named(experiment.file("columns.yaml"))
    assert not found - own - named(COLUMNS), f"add these to {experiment.file('columns.yaml')}"
    assert own <= found or not found, "columns.yaml explains a column that is gone"


@pytest.mark.slow
def test_a_runs_notebook_shows_the_three_results_of_that_run(tmp_path):
    (tmp_path / "mine").symlink_to(COMMITTED)
    cells = json.loads(notebook.executed(str(tmp_path / "mine"), tmp_path))["cells"]
    shown = {cell["id"]: cell["outputs"] for cell in cells if cell["cell_type"] == "code"}
    assert "DRRSD" in str(shown["table-1"])
    for plot in ("thm4", "thm3", "why", "regret-plot", "open-shop-plot"):
        assert "image/png" in shown[plot][-1]["data"]
    assert "ratio 0.625 (exact)" in str(shown["replay"])  # (n + 7) / (2n + 6) at n = 13
    assert not any(each.get("name") == "stderr" for own in shown.values() for each in own)
    assert str(tmp_path) not in str(cells) and not any(cell["metadata"] for cell in cells)
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["id"] in shown)
    imports = [n for n in ast.walk(ast.parse(code)) if isinstance(n, ast.Import | ast.ImportFrom)]
    assert {alias.name for node in imports for alias in node.names} == {"pandas", "seaborn", "sbm"}
