"""Steps that several column formulas share."""

from zoo.expressions.steps import Step

AXIAL_STRESS = Step("sigma", "1000*axial_load/(b*h)", "axial stress, compression positive", "MPa")
TIES = Step("v_s", "rho_v/100*fyv", "ties' share", "MPa")
COMPRESSION = Step("N", "1000*max(axial_load, 0)", "compression; none in tension", "N")
COMPRESSION_ZONE = Step("x", "h*min(0.25 + 0.85*N/(b*h*fc), 1)", "depth of the compression zone", "mm")
LEVER_ARM = Step("z", "2*d - h", "lever arm", "mm")
TENSION_STEEL = Step("p_t", "rho_l*h/(2*d)", "tension steel over b d", "%")
AXIAL_SHARE = Step("V_p", "N*(h - x)/(2*a)", "the axial load's share", "N")
