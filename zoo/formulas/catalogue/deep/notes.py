"""Notes that several deep-beam formulas share."""

from zoo.formulas.catalogue.shared.notes import our_choice

STRUT_ONLY_NOTE = "It checks the strut alone, not the tie or the nodes."
STRAIN_NOTE = "The tie's strain is taken at the predicted load, which is shearzoo's own choice."
NARROWER_END_NOTE = our_choice(
    "the strut is as wide as its narrower end, and its angle is that of the cracked elastic section."
)

CALIBRATION_NOTE = (
    "Its authors calibrated it on published tests that we do not have. Some of them are probably among the zoo's tests."
)
LIKELY_CALIBRATION_DATA = ("deep_beams_214", "deep_beams_820")
