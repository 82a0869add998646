"""Every table compiles under pdflatex and fits the page, and users' names stay text."""

import os
import re
import shutil
import subprocess

import pytest

from tests.experiments import Results
from workflow.experiments import ALL, OPTIONAL
from workflow.presentation import labels
from workflow.presentation.exhibits import Table
from workflow.presentation.latex import tabular
from workflow.presentation.tex_text import pieces

TABLES = [x for e in ALL if e.name not in OPTIONAL for x in e.exhibits if isinstance(x, Table)]
AWKWARD = ["[a] *b* 50%_x $x^2$ {y} #1 & <b> ~|\\end", 'Zoë "Dvořák" `x` a--b\nΩ 中 ą\x07', "*"]
PAGE = 7 * 72.27  # in TeX's points
SMALLEST_TYPE = 7 / 8  # as a share of its own size, after a table has shrunk to the page
DOCUMENT = r"""\documentclass{article}
\usepackage{booktabs%s}
\textwidth=7in
\newcommand{\measure}[1]{\sbox0{\input{#1}\unskip}\sbox2{\linewidth=99in\input{#1}\unskip}%%
  \typeout{#1 is \the\wd0, from \the\wd2}\noindent\usebox0\par}
\begin{document}
%s
\end{document}
"""


def compiled(folder, tables, packages=""):
    """The log, and each table's width on a 7-inch page and with all the room that it wants."""
    if not shutil.which("pdflatex"):
        (pytest.fail if "CI" in os.environ else pytest.skip)("pdflatex is not installed")
    for name, rows in tables.items():
        (folder / f"{name}.tex").write_text(tabular(rows), encoding="utf-8")
    body = "\n".join(rf"\measure{{{name}}}" for name in tables)
    (folder / "paper.tex").write_text(DOCUMENT % (packages, body))
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "paper"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]
    found = re.findall(r"^(\w+) is ([\d.]+)pt, from ([\d.]+)pt", run.stdout, re.MULTILINE)
    assert [name for name, *_ in found] == list(tables)
    return run.stdout, {name: (float(shown), float(wanted)) for name, shown, wanted in found}


@pytest.mark.slow
def test_every_table_compiles_and_fits_a_seven_inch_page(tmp_path):
    data = Results()
    tables = {table.name: list(table.build(data)) for table in TABLES}
    log, widths = compiled(tmp_path, tables, ",graphicx")
    assert tables and "Overfull \\hbox" not in log and "Missing character" not in log
    for name, (shown, wanted) in widths.items():
        assert shown <= PAGE + 0.1 and shown >= SMALLEST_TYPE * wanted, name
        assert not re.search(r"U\+|\by?ours?\b", (tmp_path / f"{name}.tex").read_text()), name


def test_any_name_compiles_with_booktabs_alone(tmp_path):
    rows = [{"mechanism": name, labels.Name(name): name} for name in AWKWARD]
    log, _ = compiled(tmp_path, {"names": rows})
    assert "Missing character" not in log


@pytest.mark.parametrize(
    ("plain", "latex"),
    [
        ("Θ(min(s, √(sD̃))) if T ≥ n²", r"${\Theta(\min(s,\sqrt{s\tilde{D}}))}$if${T\gen^{2}}$"),
        ("one agent, s ≫ n^1.5", r"oneagent,${s\ggn^{1.5}}$"),
        ("-6.85e+08", r"${-6.85\times10^{8}}$"),
        ("7.0% ± 1,000", r"${7.0\%\pm1{,}000}$"),
        ("a step-by-step plan's 1,000 runs", "astep-by-stepplan's1,000runs"),
        ("ρ = 3×10⁻¹²", r"${\rho=3\times10^{-12}}$"),
        ("b − a", "${b-a}$"),
    ],
)
def test_formulas_are_set_as_mathematics_and_words_as_text(plain, latex):
    assert "".join(piece for _, piece in pieces(plain)).replace(" ", "") == latex


def test_a_users_name_is_never_a_formula():
    name = labels.mechanism("plan B, n = 2^k_é")
    written = tabular([{"dataset": str(name), name: "n = 2"}])
    assert written.count(r"plan B, n = 2\textasciicircum{}k\_\'{e}") == 2
    assert written.count("$") == 2
