"""The report, its Markdown twin and the notebook, built from the committed results."""

import ast
import html
import json
import re
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from tests.notebooks import outputs
from tests.support import ROOT
from tests.workflow.test_settings import merged
from workflow.documents.report import Report, findings, markdown_text
from workflow.framework import storage
from workflow.planning.plan import Plan
from workflow.stages import publish

COMMITTED = ROOT / "paper_figures"
ROWS = storage.read_text_rows(COMMITTED / "claims.csv")
PAGES = {"report.html": lambda text: text, "README.md": markdown_text}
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


def rendered(report, page):
    written = report.written(page)
    return written if page.endswith("html") else MarkdownIt().enable("table").render(written)


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("changes", [{}, {"thm3": {"source": "ours", "verdict": "inconclusive"}}])
def test_each_claim_is_shown_with_its_owner_and_verdict(report, page, changes):
    markup = rendered(report(**changes), page)
    for row in storage.read_text_rows("paper_figures/claims.csv"):
        _, section = markup.split(f' id="{row["claim"]}"')
        heading, body = section.partition(">")[2].split("</h2>")[:2]
        assert words(heading).replace(":", "") == f"{row['title']} {row['verdict']}".replace(
            ":", ""
        )
        owner = "Our" if row["source"] == "ours" else "The paper's"
        assert f"{owner} claim. {row['statement']}" in words(body)
        lines = re.findall(r"<tr>.*?</tr>", markup, re.S)
        (line,) = (line for line in lines if f'href="#{row["claim"]}"' in line)
        assert words(line.split("</td>")[2]).split()[0] == row["verdict"]


@pytest.mark.parametrize(
    "name",
    ["1. list", "12) list", "7.", "- a", "+ a", "---", "===", "# a #", "    code", "a\r# b", "> a"],
)
def test_a_name_that_opens_a_line_stays_text_in_markdown(name):
    shown = MarkdownIt().render(markdown_text(name))
    assert shown == f"<p>{html.escape(' '.join(name.split()))}</p>\n"


@pytest.mark.slow
def test_the_report_needs_no_network(report):
    page = report().written("report.html")
    assert "<script" not in page and not re.search(r'(src|href)="(?!data:|#)|url\(|@import', page)
    assert page.count("<img") == len(list(COMMITTED.glob("figures/*.png")))


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES)
def test_every_claim_has_an_anchor_and_every_link_a_target(report, page):
    written = report().written(page)
    anchors = re.findall(r' id="([^"]+)"', written)
    assert len(anchors) == len(set(anchors))
    linked = set(re.findall(r'(?:href="|\]\()#([\w-]+)', written))
    assert {row["claim"] for row in ROWS} <= linked <= {*anchors, "main-findings"}


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES)
def test_the_page_runs_from_the_problem_to_the_evidence(report, page):
    written = text_of(report(), page)
    numbers = [int(k) for k in re.findall(r"(?:<b>|\*\*)Figure (\d+)\.", written)]
    assert numbers == list(range(1, len(list(COMMITTED.glob("figures/*.png"))) + 1))
    marks = ('id="advice"', "Figure 1.", 'id="papers-claims"', 'id="our-claims"', 'id="thm1"')
    places = [written.index(mark) for mark in marks]
    assert places == sorted(places)
    tables = {"the paper": written[places[2] : places[3]], "ours": written[places[3] : places[4]]}
    for row in ROWS:
        for source, table in tables.items():
            listed = re.search(rf'#{row["claim"]}[")]', table)
            assert bool(listed) == (source == row["source"]), row["claim"]
        assert PAGES[page](row["survives"]) in tables[row["source"]]


@pytest.mark.slow
def test_the_summary_takes_two_minutes(report):
    """At 230 words a minute, with the headline's caption left to those who stay."""
    summary = rendered(report(), "README.md").partition("<img")[0]
    assert "Which mechanism to use" in summary and len(words(summary).split()) <= 460


@pytest.mark.slow
@pytest.mark.parametrize("finding", findings(), ids=lambda finding: " ".join(finding.verdicts))
def test_a_finding_is_shown_only_under_its_verdicts(report, finding):
    built = report()
    for page, escaped in PAGES.items():
        assert escaped(finding.headline) in text_of(built, page)
        assert "findings are left out" not in text_of(built, page)
        for claim, verdict in finding.verdicts.items():
            built.verdicts[claim]["verdict"] = "inconclusive"
            written = text_of(built, page)
            assert escaped(finding.headline) not in written and "findings are left out" in written
            built.verdicts[claim]["verdict"] = verdict


@pytest.mark.slow
def test_a_conclusion_goes_with_its_verdict(report):
    (usual,) = (part.paragraphs[0] for part in report().parts if part.id == "thm3")
    assert usual in text_of(report(), "report.html")
    assert usual not in text_of(report(thm3={"verdict": "reproduced"}), "report.html")


@pytest.mark.slow
def test_text_stays_text(report):
    shown = ("title", "place", "statement", "survives", "repair", "measured", "rule")
    built = report(thm3=dict.fromkeys(shown, HOSTILE))
    table = next(exhibit.rows for exhibit in built.exhibits if exhibit.rows)
    table[:] = [{HOSTILE: HOSTILE}]
    page, markdown = map(built.written, PAGES)
    assert "<script" not in page and html.unescape(page).count(HOSTILE) >= len(shown) + 2
    assert not re.search(r"(?<!\\)(<script|\*a\*|\[b\])", markdown)


@pytest.mark.slow
def test_the_notebook_runs_on_the_committed_files(monkeypatch):
    monkeypatch.chdir(publish.NOTEBOOK.parent)
    shown = outputs(publish.NOTEBOOK)
    assert sum("image/png" in each.get("data", {}) for each in shown) >= 4
    assert not any(each.get("name") == "stderr" for each in shown)
    # (n + 7) / (2n + 6) at n = 13
    assert any("ratio 0.625 (exact)" in each.get("text", "") for each in shown)


@pytest.mark.parametrize("config", [{}, {"name": "mine"}, {"seed": 1}])
def test_a_runs_notebook_reads_that_run_and_needs_no_workflow(config):
    plan = Plan.of(merged(config))
    cells = json.loads(publish.notebook(plan))["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    (folder,) = re.findall(r'^FOLDER = "(.*)"', code, re.M)
    assert Path(plan.work, folder).resolve() == Path(plan.output).resolve()
    imports = [n for n in ast.walk(ast.parse(code)) if isinstance(n, ast.Import | ast.ImportFrom)]
    assert {alias.name for node in imports for alias in node.names} == {"pandas", "seaborn", "sbm"}
