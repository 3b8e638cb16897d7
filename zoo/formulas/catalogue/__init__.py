"""The published formulas, by family and source."""

from zoo.formulas.catalogue import columns_current, deep_codes, deep_current, deep_models, sfrc_current, slender
from zoo.formulas.catalogue.column import beheshti2019
from zoo.formulas.catalogue.deep import chetchotisak2015, gandomi2013, singh
from zoo.formulas.catalogue.sfrc import ahmadi2020, others

_DEEP = (gandomi2013, singh, chetchotisak2015, deep_codes, deep_models, deep_current)
CATALOGUE = {
    formula.name: formula
    for module in (*_DEEP, slender, ahmadi2020, others, sfrc_current, beheshti2019, columns_current)
    for formula in module.FORMULAS
}
