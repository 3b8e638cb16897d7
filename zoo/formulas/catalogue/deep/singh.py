"""Singh's thesis: its genetic-programming formula, its two code formulas, and Kong's, which one of them follows."""

from zoo.expressions.steps import Step
from zoo.formulas.record import Formula

THESIS = "Singh, Prediction of shear strength of deep beam using genetic programming (thesis, NIT Rourkela, undated)"

_CONCRETE = Step("V_c", "c1*(1 - c2*a_h)*0.5*sqrt(fcu)*b*h/1000", "concrete's share, with ft = 0.5 √fcu", "kN")
_CONCRETE_NOTE = "The concrete's share is negative for a_h above 2.86."

FORMULAS = (
    Formula(
        "deep_singh_gp",
        (
            Step("z1", "(b - 93.05)/10.28", "standardised width"),
            Step("z3", "(a_d - 1.2057)/0.3668", "standardised span ratio"),
            Step("z4", "(fcu - 29.766)/7.305", "standardised cube strength"),
            Step("z5", "(fy - 398.74)/64.78", "standardised yield strength"),
            Step("z6", "(rho_l - 1.9173)/0.7623", "standardised main steel"),
            Step("s", "sin((rho_v - 0.7397)/0.6353)", "sine of the standardised stirrup ratio"),
            Step("g1", "z5 + z4*z6", "gene 1"),
            Step("g2", "exp(z1 + z4 + s)*(z5 + z6)**2", "gene 2"),
            Step("g3", "(z3 + sin(s) - 2.895)*(z1 + z3 - z5 + 0.4603)", "gene 3"),
            Step("g4", "s**2*(z4**2 + z3)*(s - z4*(z3 - z6) + 4.303)", "gene 4"),
            Step("y", "c1*g1 + c2*g2 + c3*g3 - c4*g4 + c0", "standardised strength"),
            Step("V", "151.55 + 50.91*y"),
        ),
        f"{THESIS}, section 5.6; range from section 4.4",
        "reconstructed",
        "deep",
        coefficients={"c1": 0.5976, "c2": 0.06164, "c3": 0.2096, "c4": 0.09253, "c0": 0.2668},
        range={
            "b": (73.5, 100),
            "d": (159, 671),
            "a_d": (0.3785, 1.693),
            "fcu": (21, 48),
            "fy": (279.94, 445.98),
            "rho_l": (0.52, 2.67),
            "rho_v": (0, 2.45),
            "fyv": (279.94, 445.98),
        },
        notes=(
            "The thesis does not say how it scaled its variables. The scaling constants here were fitted to the 75 "
            "predictions that it lists.",
            "The predicted force does not depend on the depth, becomes far too large for b much above 100 mm, and is "
            "negative for some extreme combinations of inputs within the range.",
        ),
        fitted_on=("deep_beams_75",),
        cites=("singh",),
    ),
    Formula(
        "deep_singh_is",
        (
            _CONCRETE,
            Step("V_s", "c3*(rho_l + rho_v)/100*b*d*a_h**2/(1 + a_h**2)/1000", "steel's share", "kN"),
            Step("V", "V_c + V_s"),
        ),
        f"{THESIS}, section 4.2, as its table in section 6.2 applies it",
        "verified",
        "deep",
        "design",
        {"c1": 0.72, "c2": 0.35, "c3": 225},
        notes=(
            "It applies the stirrups' angle to the main bars, which is a mistake. deep_kong gives each bar its own "
            "angle.",
            "The thesis prints a/d and no tensile strength; its table used a/h and 0.5 √fcu.",
            _CONCRETE_NOTE,
        ),
        cites=("singh",),
    ),
    Formula(
        "deep_kong",
        (
            _CONCRETE,
            Step("A_h", "(rho_l*d**2/h + rho_h*d/2)/100/(1 + a_h**2)", "horizontal bars crossing the crack", "mm"),
            Step("A_v", "rho_v/100*a_h*h/2*a_h**2/(1 + a_h**2)", "stirrups crossing the crack", "mm"),
            Step("V", "V_c + c3*b*(A_h + A_v)/1000"),
        ),
        f"Kong's formula as in {THESIS}, section 4.2",
        "reconstructed",
        "deep",
        "design",
        {"c1": 0.72, "c2": 0.35, "c3": 225},
        notes=("Each bar is taken at its own angle to the crack, and web bars at mid-depth.", _CONCRETE_NOTE),
        cites=("singh",),
    ),
    Formula(
        "deep_singh_aci",
        (
            Step("f", "clear_span/d", "span over depth"),
            Step("v_s", "(rho_v*fyv*(1 + f) + rho_h*fyh*(11 - f))/1200", "web steel's share", "MPa"),
            Step("v", "c1*sqrt(fcu) + c2*v_s"),
        ),
        f"{THESIS}, section 4.3",
        "transcribed",
        "deep",
        "design",
        {"c1": 0.13, "c2": 0.85},
        notes=(
            "It includes φ = 0.85 and has no arch action, so it is very conservative.",
            "The thesis's own table leaves out the square root in all rows but the first. The formula here is the "
            "printed one, with the root.",
        ),
        cites=("singh",),
    ),
)
