"""What a reader of the proofs must trust stays small and explained. Nothing here needs Coq."""

import re
import shutil
import subprocess

import pytest

from tests.coq_model import PROOFS

TRUSTED = sorted(PROOFS.glob("*.v"))
DECLARATION = re.compile(r" *(Theorem|Definition|Fixpoint|Record|Coercion) (\w+)")


def test_the_trusted_files_have_at_most_470_short_lines():
    lines = [line for path in TRUSTED for line in path.read_text().splitlines()]
    assert 0 < len(lines) <= 470
    assert [line for line in lines if len(line) > 100] == []


@pytest.mark.parametrize("path", TRUSTED, ids=lambda path: path.name)
def test_each_definition_and_statement_has_a_one_line_comment(path):
    lines = path.read_text().splitlines()
    above = [lines[k - 1] for k, line in enumerate(lines) if DECLARATION.match(line)]
    assert above
    assert [line for line in above if not re.fullmatch(r" *\(\* .* \*\)", line)] == []


def test_no_proof_file_shares_a_name_or_lies_beyond_the_build():
    paths = list(PROOFS.rglob("*.v"))
    assert len({path.name for path in paths}) == len(paths)
    assert {len(path.relative_to(PROOFS).parts) for path in paths} == {1, 2}


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_without_coq_the_build_says_what_to_install(tmp_path):
    command = [shutil.which("make"), "-C", PROOFS]
    done = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert done.returncode != 0
    assert "install Debian's `coq`" in done.stderr
