"""The published formulas for deep beams, a module for each source or code."""

from zoo.formulas.catalogue.deep import (
    aashto2008,
    aci318_11,
    aci318_19,
    arabzadeh2009,
    chetchotisak2015,
    csa1994,
    ec2_2004,
    ec2_2023,
    gandomi2013,
    gb50010,
    hwang2017,
    jsce,
    russo2005,
    singh,
    zsutty1971,
)

# In the order in which they are listed.
FORMULAS = (
    *gandomi2013.FORMULAS,
    *singh.FORMULAS,
    *chetchotisak2015.FORMULAS,
    *aci318_11.FORMULAS,
    *aashto2008.FORMULAS,
    *csa1994.FORMULAS,
    *aci318_19.FORMULAS,
    *russo2005.FORMULAS,
    *arabzadeh2009.FORMULAS,
    *hwang2017.FORMULAS,
    *jsce.FORMULAS,
    *gb50010.FORMULAS,
    *zsutty1971.FORMULAS,
    *ec2_2004.FORMULAS,
    *ec2_2023.FORMULAS,
)
