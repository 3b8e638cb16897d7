"""The trends that all families share: 1 if the stress v never falls as an input grows, and -1 if it never rises."""

_SPAN = ("a", "a_d", "a_h")
_CONCRETE = ("fc", "fcu")
_STEEL = ("rho_l", "fy", "rho_v", "fyv", "rho_h", "fyh", "web_stress_v", "web_stress_h", "web_index")

COMMON_TRENDS = dict.fromkeys(_SPAN, -1) | dict.fromkeys((*_CONCRETE, *_STEEL), 1)
