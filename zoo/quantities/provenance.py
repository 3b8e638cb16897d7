"""Which tests went into a model."""

from dataclasses import dataclass

from zoo.quantities.fingerprints import Fingerprints


@dataclass(frozen=True)
class Provenance:
    """The tests that went into a model.

    Attributes
    ----------
    fingerprints : of the tests that it was fitted on.
    fitted_on : data sets that it was fitted on, by name.
    chosen_on : data sets that were in view when its form or its defaults were chosen.
    series : the names of its training series, where a file of format 1 records no more.
    unknown : whether it was fitted on tests of which there is no record.
    """

    fingerprints: tuple[Fingerprints, ...] = ()
    fitted_on: tuple[str, ...] = ()
    chosen_on: tuple[str, ...] = ()
    series: tuple[str, ...] = ()
    unknown: bool = False

    def __add__(self, other: "Provenance") -> "Provenance":
        return Provenance(
            self.fingerprints + other.fingerprints,
            self.fitted_on + other.fitted_on,
            self.chosen_on + other.chosen_on,
            self.series + other.series,
            self.unknown or other.unknown,
        )
