"""The published formulas for steel-fibre beams, a module for each source or code."""

from zoo.formulas.catalogue.sfrc import (
    aci544,
    ahmadi2020,
    arslan2014,
    ashour1992,
    ec2_2023,
    greenough2008,
    imam1997,
    khuntia1999,
    kwak2002,
    mc2010,
    narayanan1987,
    yakoub2011,
)

# In the order in which they are listed.
FORMULAS = (
    *ahmadi2020.FORMULAS,
    *aci544.FORMULAS,
    *narayanan1987.FORMULAS,
    *kwak2002.FORMULAS,
    *khuntia1999.FORMULAS,
    *ashour1992.FORMULAS,
    *yakoub2011.FORMULAS,
    *mc2010.FORMULAS,
    *ec2_2023.FORMULAS,
    *arslan2014.FORMULAS,
    *greenough2008.FORMULAS,
    *imam1997.FORMULAS,
)
