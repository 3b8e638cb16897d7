"""Sources and notes that several formulas for steel-fibre beams share."""

from zoo.formulas.catalogue.shared.notes import SECOND_HAND

NO_EQUATION_NUMBER = "at second hand, so without an equation number"
FROM_REPOSITORY = f"{SECOND_HAND}: from the repository Jerry03120/sfrc-shear-ml-gui"
REPOSITORY_NOTE = "Its one source garbles other formulas, and gives no range."
RESIDUAL_STRENGTH_NOTE = (
    "fr1 and fr3 must be measured: no sourced way to estimate them from the fibre content was found."
)

# The authors calibrated their formulas on published tests that are not at hand, and that probably overlap these.
LIKELY_CALIBRATION_DATA = ("sfrc_beams_205",)
