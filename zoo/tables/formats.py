"""What a workbook's cell shows, where that is more than the value that it stores."""

import re
from functools import lru_cache
from typing import Any

from zoo.tables.sheets import Percent, WithUnit

# Quoted text, an escaped sign, a currency or a colour in brackets, padding, or any other sign.
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*\]|\[[^]]*\]|[_*].|(.)', re.DOTALL)
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@lru_cache(maxsize=256)
def _read_format(number_format: str) -> tuple[bool, int, str]:
    """Return whether a format shows a percentage, how many times it divides by 1,000, and the text that it adds."""
    codes = text = ""
    for quoted, escaped, currency, code in _TOKEN.findall(re.sub("(?i)general", "0", number_format)):
        if code == ";":
            break  # the other sections are for negative numbers, zero and text
        literal = not code or code not in "0#?.,%Ee+-/@() "
        codes, text = (codes, text + quoted + escaped + currency + code) if literal else (codes + code, text)
    scaling = re.search(r"[0#?](,+)[ %)]*$", codes)
    return "%" in codes, len(scaling[1]) if scaling else 0, text.strip()


def as_shown(value: Any, number_format: str | None) -> Any:
    """Return a number as its format scales it, with any unit that the format writes beside it."""
    if type(value) not in (int, float) or number_format in (None, "General"):
        return value
    percent, thousands, text = _read_format(number_format)
    value = value / 1000**thousands if thousands else value
    if percent:
        return Percent(value)
    if re.search(r'[^\W\d_]|[%‰"]', text):
        value = WithUnit(value)
        value.unit = text
    return value


def raised(text: str) -> str:
    """Write a run of superscript so that it cannot pass for more digits, or for a unit."""
    return f"⁽{text}⁾" if text.strip().isalpha() else text.translate(_RAISED)
