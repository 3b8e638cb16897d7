"""What a comparison is asked to do."""

from dataclasses import dataclass

import numpy as np

from zoo.errors import InputError, suggest
from zoo.options import ScoringOptions

# What a leaderboard can be ranked by. Each is better when smaller.
MEASURES = {
    "cov": "the COV of test/predicted",
    "rms_log": "the RMS of log(test/predicted), which counts bias too",
    "mape": "the mean absolute percentage error",
    "rmse": "the root mean squared error",
    "mae": "the mean absolute error",
    "unsafe": "the share of tests over-predicted by more than 20 %",
    "demerit": "Collins's demerit points, which weigh unsafe errors most",
}


@dataclass(frozen=True, kw_only=True)
class ComparisonSettings(ScoringOptions):
    """`zoo.compare` describes the fields.

    Attributes
    ----------
    n_jobs : None leaves it to the size of the work.
    equal_inputs : whether every learner gets all that the anchored model may read.
    contributions : whether to measure what each input contributes, which only the report shows.
    """

    n_jobs: int | None = 1
    scheduler: str | None = None
    progress: bool = False
    equal_inputs: bool = True
    contributions: bool = False
    learning_curve: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.seed, int | np.integer) or not 0 <= self.seed < 2**32:
            raise InputError(f"The seed is a whole number from 0 to 2**32 - 1, not {self.seed!r}.")
        if self.n_jobs == 0:
            raise InputError("The number of jobs is 1 or more, or -1 for all cores.")
        if not isinstance(self.repeats, int | np.integer) or self.repeats < 1:
            raise InputError(f"repeats is a whole number from 1, not {self.repeats!r}.")
        if self.rank_by not in MEASURES:
            hint = suggest(str(self.rank_by), MEASURES)
            raise InputError(f"Cannot rank by {self.rank_by!r}.{hint} The measures are {', '.join(MEASURES)}.")

    def seed_of(self, repeat: int) -> int:
        """Return the seed of one repeat. The first has ``seed`` itself."""
        return (int(self.seed) + repeat) % 2**32
