"""Plain Unicode as LaTeX, with its formulas set as mathematics and all else kept as text."""

import re
import unicodedata
from collections.abc import Iterator

_SYMBOLS = {
    "≤": r"\le", "≥": r"\ge", "≪": r"\ll", "≫": r"\gg", "≈": r"\approx", "≠": r"\ne",
    "≻": r"\succ", "∈": r"\in", "→": r"\to", "×": r"\times", "÷": r"\div", "·": r"\cdot",
    "±": r"\pm", "−": "-", "∞": r"\infty", "√": r"\surd", "⌈": r"\lceil", "⌉": r"\rceil",
    "⌊": r"\lfloor", "⌋": r"\rfloor", "½": r"\frac12", "⅓": r"\frac13", "⅔": r"\frac23",
    "Δ": r"\Delta", "Θ": r"\Theta", "Σ": r"\Sigma", "Φ": r"\Phi", "Ω": r"\Omega", "α": r"\alpha",
    "β": r"\beta", "γ": r"\gamma", "δ": r"\delta", "ε": r"\varepsilon", "λ": r"\lambda",
    "κ": r"\kappa", "μ": r"\mu", "π": r"\pi", "ρ": r"\rho", "σ": r"\sigma", "φ": r"\varphi",
    **{mark: f"^{{{sign}}}" for mark, sign in zip("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", strict=True)},
}  # fmt: skip
_ESCAPES = {
    **{mark: "\\" + mark for mark in "&%$#_{}"},
    **{mark: f"${maths}$" for mark, maths in _SYMBOLS.items()},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "`": r"\`{}",
    '"': r'\texttt{"}',
    # After a line break, LaTeX would read these two as part of the break.
    "[": "{[}", "*": "{*}",
}  # fmt: skip
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0327": "c",
}  # fmt: skip
_KNOWN_TO_PDFLATEX = "ßæÆœŒøØłŁ–—‘’“”…"

# A variable is one letter, or a short product of the usual letters, that is no part of a word.
_VARIABLE = r"(?:[nsbkTPHKLR]{0,2}D̃[nsT]?|[TPHKL]?[nsb]{1,2}[TPHKL]?|[A-Za-z])"
_LETTER = "[A-Za-zÀ-ÖØ-öø-ž'’_]"
_WORD = rf"(?<!{_LETTER})(?![aAI] {_LETTER}{{2}})(?:min|max|log|ln|OPT|{_VARIABLE})(?!{_LETTER})"
_NUMBER = r"(?:(?<![\w)])-)?\d+(?:[.,]\d+)*(?:e[-+]\d+)?%?"
_TERM = rf"\(*(?:{_NUMBER}|{_WORD}|[{''.join(_SYMBOLS)}=<>+/^])[)\]]*"
_FORMULA = re.compile(rf"({_TERM}(?:(?:,? )?{_TERM})*)", re.ASCII)
_REWRITES = (
    (r"(?<=[\w)]) (?=\w)(?!log|ln)", r"\\ "),  # mathematics would drop this space
    (r"\b(min|max|log|ln)(?:\\ |\b)", r"\\\1 "),
    (r"√\(((?:[^()]|\([^()]*\))*)\)", r"\\sqrt{\1}"),
    (r"√(D̃|\d+|\w)", r"\\sqrt{\1}"),
    (r"\^([\d.]+)", r"^{\1}"),
    (r"(?<=\d)e\+?(-?)0*(\d+)", r"×10^{\1\2}"),
    (r"(?<=\d),(?=\d)", "{,}"),
    ("D̃", r"\\tilde{D}"),
    ("OPT", r"\\mathrm{OPT}"),
    ("%", r"\\%"),
)


def _letter(letter: str) -> str:
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if letter in _ESCAPES or " " <= letter <= "~" or letter in _KNOWN_TO_PDFLATEX:
        return _ESCAPES.get(letter, letter)
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    # pdflatex would stop at this letter, so it prints its number. XeLaTeX and LuaLaTeX print it.
    shown = letter * letter.isprintable()
    return rf"\ifdefined\Umathcode {shown}\else{{[}}U+{ord(letter):04X}]\fi{{}}"


def _text(plain: str) -> str:
    escaped = "".join(map(_letter, unicodedata.normalize("NFC", plain)))
    return re.sub(r"-(?=-)", "-{}", escaped)  # two hyphens would join into a dash


def _formula(plain: str) -> str:
    for pattern, replacement in _REWRITES:
        plain = re.sub(pattern, replacement, plain)
    maths = re.sub(r"[^ -~]", lambda symbol: f"{_SYMBOLS[symbol[0]]} ", plain)
    maths = maths.replace("} ^{", "")  # the digits of 10¹² are one exponent
    return "${" + " ".join(maths.split()) + "}$"  # the braces keep it on one line


def pieces(plain: str, is_name: bool = False) -> Iterator[tuple[str, str]]:
    """Each formula, word or space, with its LaTeX. A line breaks only between two of them."""
    plain = " ".join(plain.split())
    for place, part in enumerate([plain] if is_name else _FORMULA.split(plain)):
        if place % 2 and not re.fullmatch(r"[0-9.,%() ]+", part):
            yield part, _formula(part)
        else:
            yield from ((word, _text(word)) for word in re.findall(r" |-*[^ -]+-*|-+", part))
