"""Commands that the zoo suggests, written so that they paste into cmd, PowerShell and bash."""

import os
import re
from collections.abc import Iterable

_PLAIN = re.compile(r"[\w./:=+-]+(,[\w./:=+-]+)*", re.ASCII)
# What some shell reads for itself even between double quotes. PowerShell takes curly quotes for straight ones.
_SPECIAL = re.compile(r'[$`%!"“”„\n]|\\\\|\\$')
# The same, for the shells of one system. A % is safe at cmd's prompt unless two enclose a variable's name.
_SPECIAL_ON = {"nt": re.compile(r'[$`"“”„\n]|\\$'), "posix": re.compile(r'[$`!"\n]|\\\\|\\$')}


def pastes(word: str) -> bool:
    """Whether `quoted` gives a text that every shell reads as this word. If not, suggest another, such as a letter."""
    return not _SPECIAL.search(word)


def quoted(word: str, system: str = os.name) -> str:
    """Write one word of a command. One that no quotes suit everywhere is written for bash, or on Windows PowerShell."""
    if _PLAIN.fullmatch(word):
        return word
    if not _SPECIAL_ON[system].search(word):
        return f'"{word}"'
    inner = re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) if system == "nt" else word.replace("'", r"'\''")
    return f"'{inner}'"


def command_line(words: Iterable[str]) -> str:
    return " ".join(map(quoted, words))
