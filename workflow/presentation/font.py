"""The figures' font: DejaVu Sans, with its usual letters and a D̃ in a small file of their own.

Each PDF embeds the letters that it uses, and cutting them out of the whole font is slow. In that
font D̃ is also two shapes, so that a PDF gives it twice when it is copied.
"""

import zlib
from pathlib import Path

import matplotlib
from matplotlib.font_manager import fontManager

from sbm import atomic

NAME = "DejaVuSansUsual"
WHOLE = Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSans.ttf")
# Latin, a tilde, Greek, punctuation, superscripts, fractions, arrows and operators.
USUAL = "20-17f,303,391-3c9,2010-2026,2070-208e,2150-215e,2190-2194,2200-227b,2308-230b"


def _write(file: Path) -> None:
    from fontTools import subset
    from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.ttGlyphPen import TTGlyphPen
    from fontTools.ttLib import TTFont

    font, unwanted = TTFont(WHOLE, recalcTimestamp=False), ["FFTM", "GDEF", "GPOS", "GSUB", "MATH"]
    cutter = subset.Subsetter(subset.Options(drop_tables=unwanted, notdef_outline=True))
    cutter.populate(unicodes=subset.parse_unicodes(USUAL))
    cutter.subset(font)
    pen = TTGlyphPen(font.getGlyphSet())
    for part in font["glyf"]["Ntilde"].components:  # Ñ, with a D for its N
        pen.addComponent(part.glyphName.replace("N", "D"), (1, 0, 0, 1, part.x, part.y))
    font["glyf"]["Dtilde"], font["hmtx"]["Dtilde"] = pen.glyph(), font["hmtx"]["D"]
    font.setGlyphOrder(font["glyf"].glyphOrder)
    addOpenTypeFeaturesFromString(font, "feature ccmp { sub D tildecomb by Dtilde; } ccmp;")
    FontBuilder(font=font).setupNameTable(
        {"familyName": NAME, "styleName": "Regular", "psName": NAME}
    )
    with atomic.replacing(file) as scratch:
        font.save(scratch)


def families() -> list[str]:
    """The two fonts' names. matplotlib takes each letter from the first that has it."""
    if NAME not in fontManager.get_font_names():
        version = zlib.crc32(Path(__file__).read_bytes() + WHOLE.read_bytes())
        file = Path(matplotlib.get_cachedir(), f"sbm-{version}.ttf")
        if not file.exists():
            _write(file)
        fontManager.addfont(file)
    return [NAME, "DejaVu Sans"]
