"""The published formulas for short columns, a module for each source or code."""

from zoo.formulas.catalogue.column import (
    aci318_05,
    aci318_19,
    arakawa,
    asce41_17,
    beheshti2019,
    ec2_2004,
    ec2_2023,
    ec8_2005,
    gb50010,
    kowalsky2000,
    priestley1994,
    sezen2004,
)

# In the order in which they are listed.
FORMULAS = (
    *beheshti2019.FORMULAS,
    *aci318_05.FORMULAS,
    *ec2_2004.FORMULAS,
    *sezen2004.FORMULAS,
    *aci318_19.FORMULAS,
    *asce41_17.FORMULAS,
    *ec8_2005.FORMULAS,
    *arakawa.FORMULAS,
    *priestley1994.FORMULAS,
    *kowalsky2000.FORMULAS,
    *gb50010.FORMULAS,
    *ec2_2023.FORMULAS,
)
