"""Keep users' text as text in other languages' files."""

import re
import unicodedata
from typing import Any

_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"} | {sign: "\\" + sign for sign in "&%$#_{}"}
_LATEX |= {
    "–": "--",
    "—": "---",
    "’": "'",
    "‘": "`",
    '"': "''",
    "ß": r"{\ss}",
    "ø": r"{\o}",
    "Ø": r"{\O}",
    "ł": r"{\l}",
}
_LATEX |= {
    sign: rf"\ensuremath{{{command}}}"
    for sign, command in zip(
        "√×·±≤≥−°²³′†",
        r"\surd \times \cdot \pm \le \ge - ^\circ ^2 ^3 ^\prime \dagger".split(),
        strict=True,
    )
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
# The letters that LaTeX has a command for.
GREEK = frozenset(
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".split()
)


def one_line(text: Any) -> str:
    """Replace line breaks and control characters, so that text cannot leave a comment."""
    return " ".join("".join(sign if sign.isprintable() else " " for sign in str(text)).split())


def latex_text(text: Any, breakable: bool = False) -> str:
    """Write text in ASCII that pdflatex sets without packages. ``breakable`` lets long words break across lines."""
    words = [[_latex_sign(sign) for sign in word] for word in unicodedata.normalize("NFC", one_line(text)).split()]
    glue = r"\hspace{0pt}"
    return " ".join((glue if breakable and len(word) > 22 else "").join(word) for word in words)


def _latex_sign(sign: str) -> str:
    if sign in _LATEX or sign.isascii():
        return _LATEX.get(sign, sign)
    letter, *accents = list(unicodedata.normalize("NFD", sign))
    if letter.isascii() and letter.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{letter}}}"
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(sign, "").replace("LAMDA", "LAMBDA"))
    if greek and (name := greek[2].lower() if greek[1] == "SMALL" else greek[2].capitalize()) in GREEK:
        return rf"\ensuremath{{\{name}}}"
    plain = unicodedata.normalize("NFKC", sign)
    return "".join(map(_latex_sign, plain)) if plain != sign else f"(U+{ord(sign):04X})"


def csv_cell(value: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    risky = isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value)
    return f"'{value}" if risky and not re.fullmatch(r"[+-]?[\d.,]*%?", value) else value


def set_cell(cell: Any, value: Any) -> None:
    """Put a value in a workbook's cell. Text stays text, whatever it starts with."""
    cell.value = re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", " ", value) if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"
