"""A schedule as a chart, and as a notebook's table."""

import pytest
from matplotlib.figure import Figure

import sbm
from sbm import families
from sbm.model import limits

SMALL = sbm.Instance([[0.7, 0.3], [0.4, 0.6]], [[2, 3], [1, 2]], 6)


def test_a_chart_names_many_agents_on_their_bars_and_says_when_it_is_empty():
    def words(schedule):
        return {text.get_text() for text in sbm.gantt(schedule, Figure().subplots()).texts}

    many = families.own_service(9, 2, 4)
    assert words(sbm.spaced_rsd(many.market)) == set(many.agents)
    assert words(sbm.Schedule([[-1, -1]] * 6, SMALL.market)) == {"no service is used"}


def test_a_chart_says_when_no_font_has_a_letter():
    market = sbm.Market([[0]], 1, 2, agents=["\U00018b00"])  # Khitan small script
    with pytest.MonkeyPatch.context() as patch, pytest.warns(sbm.Notice, match="no installed font"):
        patch.setattr("matplotlib.font_manager.findSystemFonts", list)
        patch.setattr("matplotlib.ft2font.FT2Font.get_char_index", lambda font, code: code < 128)
        sbm.gantt(sbm.rrsd(market), Figure().subplots())


def test_a_schedule_too_wide_to_show_has_no_html(monkeypatch):
    schedule = sbm.rrsd(SMALL.market)
    assert "<table" in schedule._repr_html_()
    monkeypatch.setattr(limits, "MAX_SCHEDULE_CELLS", 1)
    assert schedule._repr_html_() is None
