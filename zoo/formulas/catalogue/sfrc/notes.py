"""Sources and notes that several formulas for steel-fibre beams share."""

from zoo.formulas.catalogue.shared.notes import SECOND_HAND

NO_EQUATION_NUMBER = "from a secondary source, so without an equation number"
FROM_REPOSITORY = f"{SECOND_HAND}: the repository Jerry03120/sfrc-shear-ml-gui"
REPOSITORY_NOTE = "Our only source for it has errors in other formulas, and gives no range."
RESIDUAL_STRENGTH_NOTE = (
    "fr1 and fr3 must be measured: we found no published way to estimate them from the fibre content."
)

# The authors calibrated their formulas on published tests that are not at hand, and that probably overlap these.
LIKELY_CALIBRATION_DATA = ("sfrc_beams_205",)
