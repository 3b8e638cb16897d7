"""The strut-and-tie geometry and steps that the deep-beam models share."""

from zoo.expressions.steps import Step

GEOMETRY = (
    Step("n", "200000/(4700*sqrt(fc))", "modular ratio"),
    Step("k", "sqrt((n*rho_l/100)**2 + 2*n*rho_l/100) - n*rho_l/100", "depth of the compression zone over d"),
    Step("theta", "atan((1 - k/3)/a_d)", "angle of the strut to the horizontal", "rad"),
)
WIDTH = Step("w_s", "sqrt((k*d)**2 + plate_support**2)", "width of the strut", "mm")
WIDTH_LOW = Step("w_low", "2*(h - d)*cos(theta) + plate_support*sin(theta)", "strut width at the support", "mm")
WIDTH_TOP = Step("w_top", "k*d*cos(theta) + plate_load*sin(theta)", "strut width under the load", "mm")
NARROWER_END = (*GEOMETRY, WIDTH_LOW, WIDTH_TOP, Step("w", "min(w_low, w_top)", "width of the strut", "mm"))
TIE = Step("v_tie", "c2*rho_l/100*fy*tan(theta)", "tie", "MPa")
CLEAR_SPAN = Step("a_c", "max(a_d*d - (plate_load + plate_support)/2, 0)", "shear span between the plates", "mm")


def softened_strut(width: str) -> tuple[Step, ...]:
    """The strut that the tie's strain softens: v (B + A v) = C, solved for v."""
    return (
        Step("C", f"fc*sin(theta)*{width}/d", "unsoftened strut", "MPa"),
        Step("A", "c2/(sin(theta)**2*tan(theta)*2000*rho_l)", "softening that grows with the load", "1/MPa"),
        Step("B", "c1 + c2*0.002/tan(theta)**2", "softening at no load"),
        Step("v", "min(2*C/(B + sqrt(B**2 + 4*A*C)), c3*C)"),
    )
