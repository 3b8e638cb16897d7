"""The published formulas for slender beams with stirrups, a module for each source or code."""

from zoo.formulas.catalogue.stirrup import aci318_08, aci318_19, ec2_2004, ec2_2023, mc2010, zsutty1971

# In the order in which they are listed.
FORMULAS = (
    *ec2_2004.FORMULAS,
    *ec2_2023.FORMULAS,
    *aci318_08.FORMULAS,
    *aci318_19.FORMULAS,
    *mc2010.FORMULAS,
    *zsutty1971.FORMULAS,
)
