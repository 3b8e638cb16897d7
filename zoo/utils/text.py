"""Text for people and for other languages' files, in which users' text stays text."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

_ESCAPED = {sign: "\\" + sign for sign in "&%$#_{}"}
_TEXT_SIGNS = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "–": "--",
    "—": "---",
    "’": "'",
    "‘": "`",
    '"': "''",
    "ß": r"{\ss}",
    "ø": r"{\o}",
    "Ø": r"{\O}",
    "ł": r"{\l}",
    "Ł": r"{\L}",
    "æ": r"{\ae}",
    "Æ": r"{\AE}",
    "œ": r"{\oe}",
    "Œ": r"{\OE}",
    "ı": r"{\i}",
    # LaTeX's default fonts lack these, so they get their usual substitutes.
    **{"đ": "d", "Đ": "D", "ð": "d", "Ð": "D", "þ": "th", "Þ": "Th"},
}
_MATH_SIGNS = {
    "√": r"\surd",
    "×": r"\times",
    "·": r"\cdot",
    "±": r"\pm",
    "≤": r"\le",
    "≥": r"\ge",
    "−": "-",
    "°": r"^\circ",
    "²": "^2",
    "³": "^3",
    "′": r"^\prime",
    "†": r"\dagger",
}
_LATEX = _ESCAPED | _TEXT_SIGNS | {sign: rf"\ensuremath{{{command}}}" for sign, command in _MATH_SIGNS.items()}
_ACCENTS = {
    "\N{COMBINING GRAVE ACCENT}": "`",
    "\N{COMBINING ACUTE ACCENT}": "'",
    "\N{COMBINING CIRCUMFLEX ACCENT}": "^",
    "\N{COMBINING TILDE}": "~",
    "\N{COMBINING MACRON}": "=",
    "\N{COMBINING BREVE}": "u",
    "\N{COMBINING DOT ABOVE}": ".",
    "\N{COMBINING DIAERESIS}": '"',
    "\N{COMBINING RING ABOVE}": "r",
    "\N{COMBINING DOUBLE ACUTE ACCENT}": "H",
    "\N{COMBINING CARON}": "v",
    "\N{COMBINING CEDILLA}": "c",
    "\N{COMBINING DOT BELOW}": "d",
    "\N{COMBINING COMMA BELOW}": "textcommabelow",
}
# LaTeX's own \k needs another font encoding than the default one.
_OGONEK = r"{\leavevmode\ooalign{%s\crcr\hidewidth\lower0.85ex\hbox{$\scriptstyle\lhook$}\kern0.1em\crcr}}"
_ASCII_SIGNS = {"√": "sqrt", "≤": "<=", "≥": ">=", "−": "-", "′": "'", "→": "->", "≈": "~", "†": "+", "…": "..."}
# A word of more letters than this may be broken.
_LONG_WORD = 22
# The letters that LaTeX has a command for.
GREEK = frozenset(
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".split()
)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def one_line(text: Any) -> str:
    """Replace line breaks and control characters, so that text cannot leave a comment."""
    return " ".join("".join(sign if sign.isprintable() else " " for sign in str(text)).split())


def in_ascii(text: str) -> str:
    """Spell out signs for a console that lacks them: rho for ρ, and its code for a sign that has no spelling."""
    spelt = "".join(_ASCII_SIGNS.get(sign) or _greek_name(sign) or sign for sign in text)
    return spelt.encode("ascii", "backslashreplace").decode()


def latex_text(text: Any, breakable: bool = False) -> str:
    """Write text in ASCII that pdflatex sets without packages. ``breakable`` lets long words break across lines."""
    words = []
    for word in unicodedata.normalize("NFC", one_line(text)).split():
        glue = r"\hspace{0pt}" if breakable and len(word) > _LONG_WORD else ""
        words.append(glue.join(_latex_sign(sign) for sign in word))
    return " ".join(words)


def _latex_sign(sign: str) -> str:
    if sign in _LATEX or sign.isascii():
        return _LATEX.get(sign, sign)
    letter, *accents = list(unicodedata.normalize("NFD", sign))
    if letter.isascii() and letter.isalpha():
        # LaTeX cannot stack accents, so only the first that it has is kept.
        command = next((_ACCENTS[each] for each in accents if each in _ACCENTS), None)
        if "\N{COMBINING OGONEK}" in accents:
            return _OGONEK % letter
        return f"\\{command}{{{letter}}}" if command else letter
    greek = _greek_name(sign)
    if greek in GREEK:
        return rf"\ensuremath{{\{greek}}}"
    plain = unicodedata.normalize("NFKC", sign)
    if plain != sign:
        return "".join(map(_latex_sign, plain))
    return f"(U+{ord(sign):04X})"


def _greek_name(sign: str) -> str | None:
    """Return "delta" for δ and "Delta" for Δ, or None for what is no Greek letter."""
    described = unicodedata.name(sign, "").replace("LAMDA", "LAMBDA")
    found = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", described)
    if found is None:
        return None
    case, name = found.groups()
    return name.lower() if case == "SMALL" else name.capitalize()


def csv_cell(value: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if not isinstance(value, str) or not re.match(r"\s*[=+\-@]|[\t\r]", value):
        return value
    is_number = re.fullmatch(r"[+-]?[\d.,]*%?", value)
    return value if is_number else f"'{value}"


def aligned(headers: Sequence[str], rows: Iterable[Sequence[Any]], left: Sequence[int] = (0,)) -> list[str]:
    """Align the columns, to the right unless ``left`` lists them. Nothing is wrapped, so no number is shown in part."""
    body = [[one_line(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(headers, *body, strict=True)]
    rule = ["-" * width for width in widths]
    lines = []
    for row in (headers, rule, *body):
        cells = [cell.ljust(widths[at]) if at in left else cell.rjust(widths[at]) for at, cell in enumerate(row)]
        lines.append("  ".join(cells).rstrip())
    return lines
