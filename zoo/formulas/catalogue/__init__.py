"""The published formulas, by family and source."""

from zoo.formulas.catalogue import column, deep, sfrc, slender, stirrup

_FORMULAS = (*deep.FORMULAS, *slender.FORMULAS, *stirrup.FORMULAS, *sfrc.FORMULAS, *column.FORMULAS)
CATALOGUE = {formula.name: formula for formula in _FORMULAS}
