"""A named line of a calculation."""

from dataclasses import dataclass

from zoo.errors import InputError
from zoo.expressions.syntax import is_symbol, parse


@dataclass(frozen=True)
class Step:
    """One line of a calculation, ``name = text``."""

    name: str
    text: str
    meaning: str = ""
    unit: str = ""

    def __post_init__(self) -> None:
        if not is_symbol(self.name):
            raise InputError(f"{self.name[:70]!r} cannot name a step of a formula.")
        parse(self.text)

    def __str__(self) -> str:
        return f"{self.name} = {self.text}"
