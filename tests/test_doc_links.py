"""A link to a section of a page must find that section."""

import re

import pytest

from tests.support import ROOT


def anchors(page):
    """The ids that the page sets, and those that GitHub gives its headings."""
    text = page.read_text(encoding="utf-8")
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    slugs = {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
    return slugs | set(re.findall(r'<a id="([^"]+)"', text))


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_every_linked_section_exists(page):
    links = re.findall(r"\]\((?!http)([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8"))
    broken = [link for link in links if link[1] not in anchors(page.parent / (link[0] or page))]
    assert broken == []
