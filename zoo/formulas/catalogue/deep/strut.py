"""The strut-and-tie geometry that the deep-beam models share."""

from zoo.expressions.steps import Step

GEOMETRY = (
    Step("n", "200000/(4700*sqrt(fc))", "modular ratio"),
    Step("k", "sqrt((n*rho_l/100)**2 + 2*n*rho_l/100) - n*rho_l/100", "depth of the compression zone over d"),
    Step("theta", "atan((1 - k/3)/a_d)", "angle of the strut to the horizontal", "rad"),
)
WIDTH = Step("w_s", "sqrt((k*d)**2 + plate_support**2)", "width of the strut", "mm")
WIDTH_LOW = Step("w_low", "2*(h - d)*cos(theta) + plate_support*sin(theta)", "strut width at the support", "mm")
WIDTH_TOP = Step("w_top", "k*d*cos(theta) + plate_load*sin(theta)", "strut width under the load", "mm")
