"""The settings that the three searches share, as the two presets have them, and their checks."""

from collections.abc import Collection, Iterable, Mapping
from numbers import Integral
from typing import Any

from zoo.errors import InputError, suggest
from zoo.symbolic.program import FUNCTIONS

# Beyond this a formula could be nested deeper than the parser allows.
MAX_SIZE = 140

DEFAULTS = {
    "functions": ("+", "-", "*", "/", "sqrt", "square", "pow", "min", "max"),
    "max_size": 40,
    "max_evaluations": 800_000,
    "n_runs": 8,
    "loss": "auto",
    "linear_scaling": True,
    "polish": 0.1,
    "size_penalty": 0.002,
    "interval_check": True,
    "validation_fraction": 0.15,
    "rotate_validation": True,
    "standardize": False,
    "constant_bound": 0.0,
}
AS_PUBLISHED = DEFAULTS | {
    "max_size": 120,
    "n_runs": 1,
    "loss": "squared",
    "linear_scaling": False,
    "polish": 0.0,
    "size_penalty": 0.0,
    "interval_check": False,
    "rotate_validation": False,
    "constant_bound": 10.0,
}


def filled_in(preset: Mapping[str, Any], parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Return the preset with the parameters that are not None in place of its own, after checking them."""
    given = {name: value for name, value in parameters.items() if name in preset and value is not None}
    settings = {**preset, **given}
    rates = {**preset["rates"], **settings["rates"]}

    _check_names("function", settings["functions"], FUNCTIONS)
    _check_names("rate", rates, preset["rates"])
    shares = rates | {"polish": settings["polish"], "validation_fraction": settings["validation_fraction"]}
    for name, value in shares.items():
        if not 0 <= value <= 1:
            raise InputError(f"{name} must lie between 0 and 1, not {value}.")
    counts = {name: settings[name] for name, default in preset.items() if type(default) is int}
    for name, value in counts.items():
        least = 0 if name == "tournament" else 1
        if not isinstance(value, Integral) or int(value) < least:
            raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    if not 5 <= settings["max_size"] <= MAX_SIZE or not settings["functions"]:
        raise InputError(f"A search needs at least one function, and a max_size from 5 to {MAX_SIZE}.")
    if settings["loss"] not in ("auto", "relative", "squared"):
        raise InputError(f"loss is 'auto', 'relative' or 'squared', not {settings['loss']!r}.")

    # The loops are compiled again for each other type of number.
    settings |= {name: int(value) for name, value in counts.items()}
    settings["rates"] = {name: float(value) for name, value in rates.items()}
    return settings


def _check_names(kind: str, used: Iterable[str], known: Collection[str]) -> None:
    for name in used:
        if name not in known:
            raise InputError(f"Unknown {kind} {name!r}.{suggest(name, known)} There are: {' '.join(known)}.")
