"""What a benchmark returns: its section of the page, and our targets, which are printed and stay out of the manual."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

# The legend under a table in which a score is marked †.
DEVELOPED = "†: developed (or probably developed) using some of these tests, so its score is optimistic."


@dataclass(frozen=True)
class Target:
    """A measured figure, and the limits that we want it to keep. A figure that is NaN misses them."""

    what: str
    measured: float
    at_least: float = -math.inf
    at_most: float = math.inf

    @property
    def met(self) -> bool:
        return bool(self.at_least <= self.measured <= self.at_most)

    def __str__(self) -> str:
        limits = {"at least": self.at_least, "at most": self.at_most}
        wanted = " and ".join(f"{words} {limit:.4g}" for words, limit in limits.items() if not math.isinf(limit))
        return f"{'met' if self.met else 'MISSED':6}  {self.what}: {self.measured:.4g} (target: {wanted})"


@dataclass(frozen=True)
class Section:
    """A benchmark's Markdown, from its heading on, and its targets."""

    text: str
    targets: Sequence[Target] = ()
