"""A family of members as data: everything that differs from one family to the next."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

from zoo.expressions.steps import Step
from zoo.families.kinds import Caution, Split

# has("b", "d") says whether a table gives all of those columns.
Has = Callable[..., bool]

# The trends that all the zoo's families share.
_SPAN = ("a", "a_d", "a_h")
_CONCRETE = ("fc", "fcu")
_STEEL = ("rho_l", "fy", "rho_v", "fyv", "rho_h", "fyh", "web_stress_v", "web_stress_h", "web_index")

COMMON_TRENDS = dict.fromkeys(_SPAN, -1) | dict.fromkeys((*_CONCRETE, *_STEEL), 1)


@dataclass(frozen=True)
class TypicalValue:
    """What an anchor takes for an input that a table lacks, and the range over which its term was tested."""

    value: float
    tested: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Anchor:
    """The mechanical formula that the anchored model refits, and the inputs of the correction that it learns.

    Attributes
    ----------
    steps : writes the formula with the terms that a table's columns allow.
    start : the coefficients before the refit.
    bounds : on the coefficients.
    ceiling : an expression for the greatest v, which holds after the correction.
    typical : inputs that a table may lack.
    levelled : whether a factor on the whole formula may remove its bias.
    shape_features : expressions for size and shape, on which mechanics sets no trend.
    strength_features : writes the expressions for everything else.
    keeps_trends : whether the formula is corrected in its shape features alone, so that its trends survive. An
        anchor that the user brings is always corrected in both.
    """

    steps: Callable[[Has], list[Step]]
    start: Mapping[str, float]
    bounds: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    ceiling: str | None = None
    typical: Mapping[str, TypicalValue] = field(default_factory=dict)
    levelled: bool = True
    shape_features: tuple[str, ...] = ()
    strength_features: Callable[[Has], list[str]] = lambda has: []
    keeps_trends: bool = True


@dataclass(frozen=True, kw_only=True)
class Family:
    """One family of members, such as deep beams.

    Attributes
    ----------
    name : starts the name of each of its formulas and pretrained models.
    title : one such member, as a heading.
    shape : decides the calculator's sketch, what rho_l is measured over, and whether bending is checked.
    inputs : the columns that `train` gives a learner, and `compare` a regressor of another library.
    all_inputs : all that the anchored model may read. Of "a|b", the first that a table allows is taken.
    scope : the condition that its members meet, in which an absent rho_v is 0. No two families' scopes overlap.
    reach : a wider condition, within which its recommended value is shown beside that of a member's own family.
    marks : columns that only this family's tables have. Without a ``scope`` they decide, before any family's scope
        does. With one, they decide only for a table whose members meet several scopes, or none.
    claims_unmarked : says whether such a table, if it has no family's marks, is of this one.
    trends : for the stress v, 1 if it never falls as an input grows, and -1 if it never rises.
    anchor : for the anchored model. Without one, only the general learners serve the family.
    interval_inputs : those that tell its kinds of member apart, each kind with its own width of interval.
    recommended : the models to lead with. The first that the inputs allow is taken.
    kinds : splits its members into the kinds of a track record. A wider kind leaves out the last split.
    cautions : said beside a strength, for the members that meet their conditions.
    cautious_inputs : expressions for inputs that one member may lack, so that the first recommended model can answer.
    main_data : the data set on which the most models run, and on which `shearzoo list` scores them.
    example : the member that the calculator opens on.
    """

    name: str
    title: str
    shape: Literal["beam", "column"] | None = "beam"
    inputs: tuple[str, ...]
    all_inputs: tuple[str, ...]
    scope: str | None = None
    reach: str | None = None
    marks: tuple[str, ...] = ()
    claims_unmarked: Callable[[pd.DataFrame], bool] = lambda frame: False
    trends: Mapping[str, int]
    anchor: Anchor | None
    interval_inputs: tuple[str, ...] = ()
    recommended: tuple[str, ...] = ()
    kinds: tuple[Split, ...] = ()
    cautions: tuple[Caution, ...] = ()
    cautious_inputs: Mapping[str, str] = field(default_factory=dict)
    main_data: str | None = None
    example: Mapping[str, float]

    @property
    def depth(self) -> str:
        """The depth that gives a member's size, and over which rho_l is measured."""
        return "h" if self.shape == "column" else "d"

    def trends_for(self, target: str, columns: Sequence[str]) -> dict[str, int]:
        """Return the trends that hold for some columns, when the others among them are held."""
        unknown = set()
        if target == "V":  # a force grows with size
            unknown |= {"d", "h"}
        if target == "v_norm":  # it has the concrete divided out
            unknown |= {"fc", "fcu", "d"}
        if "a" in columns or {"d", "h"} <= set(columns):  # a depth then changes the shape as well as the size
            unknown |= {"d", "h"}
        return {name: self.trends[name] for name in columns if name in self.trends and name not in unknown}
