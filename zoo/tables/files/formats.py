"""What a workbook's cell shows, where that is more than the value that it stores."""

import re
from collections.abc import Sequence
from functools import lru_cache
from operator import eq, ge, gt, le, lt, ne
from typing import Any, NamedTuple

from zoo.tables.files.grid import Percent, Scaled, WithUnit

# Quoted text, an escaped sign, a currency or a colour in brackets, padding, or any other sign.
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*\]|\[[^]]*\]|[_*].|(.)', re.DOTALL)
_COMPARISONS = {"<": lt, "<=": le, ">": gt, ">=": ge, "=": eq, "<>": ne}
# The words for a thousand, a million and a billion, with the times that they multiply by 1,000.
_PREFIXES = {"k": 1, "thousand": 1, "m": 2, "mio": 2, "million": 2, "g": 3, "b": 3, "bn": 3}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
# The combining character that strikes out the one before it.
STROKE = "\u0336"


class _Section(NamedTuple):
    """The part of a format for some numbers: those that meet its ``condition``, such as (">=", 1000), or else any.

    It may show a percentage, divide by 1,000 some times, and add some text.
    """

    condition: tuple[str, float] | None
    percent: bool
    thousands: int
    text: str

    def applies(self, value: float) -> bool:
        return self.condition is None or _COMPARISONS[self.condition[0]](value, self.condition[1])


@lru_cache(maxsize=256)
def _read_format(number_format: str) -> list[_Section]:
    sections, codes, text, condition = [], "", "", None
    for token in _TOKEN.finditer(re.sub("(?i)general", "0", number_format) + ";"):
        quoted, escaped, currency, code = token.groups("")
        if test := re.fullmatch(r"\[([<>]=?|=|<>) *(-?\d+\.?\d*)\]", token[0]):
            condition = test[1], float(test[2])
        elif code == ";":
            scaling = re.search(r"[0#?](,+)[ %)]*$", codes)
            sections.append(_Section(condition, "%" in codes, len(scaling[1]) if scaling else 0, text.strip()))
            codes, text, condition = "", "", None
        elif code and code in "0#?.,%Ee+-/@() ":
            codes += code
        else:
            text += quoted + escaped + currency + code
    return sections


def as_shown(value: Any, number_format: str | None) -> Any:
    """Return a number as its format scales it, with any unit that the format writes beside it."""
    if type(value) not in (int, float) or number_format in (None, "General"):
        return value
    # Without conditions, the later sections are for negative numbers, zero and text, and show the same unit.
    sections = (section for section in _read_format(number_format) if section.applies(value))
    _, percent, thousands, text = next(sections, (None, False, 0, ""))
    if thousands and _PREFIXES.get(text.lower()) == thousands:
        return value  # 390k is 390,000
    value = value / 1000**thousands if thousands else value
    if percent:
        return Percent(value)
    if re.search(r'[^\W\d_]|[%‰"]', text):
        value = WithUnit(value)
        value.unit = text
    elif thousands:
        value = Scaled(value)
        value.divisor = 1000**thousands
    return value


class TextRun(NamedTuple):
    """A stretch of a cell's text in one font."""

    text: str
    raised: bool = False
    lowered: bool = False
    struck: bool = False


def marked(runs: Sequence[TextRun]) -> list[str]:
    """Return the runs' texts with their fonts written into the characters, where plain text would misread.

    A superscript could pass for more digits or for a unit anywhere. A subscript or struck-out text matters only in a
    number, and is left alone in headers and labels, such as B₁.
    """
    is_number = bool(re.match(r"\s*[-+]?[.,]?\d[\d\s.,]*($|[^\W\d]|%)", "".join(run.text for run in runs)))
    texts = []
    for run in runs:
        if run.raised:
            texts.append(f"⁽{run.text}⁾" if run.text.strip().isalpha() else run.text.translate(_RAISED))
        elif is_number and run.struck and not all(other.struck for other in runs):
            texts.append("".join(sign + STROKE for sign in run.text))
        elif is_number and run.lowered:
            texts.append(run.text.translate(_LOWERED))
        else:
            texts.append(run.text)
    return texts
