"""The three formula searches beside gplearn and Operon."""

import itertools
import time
import warnings
from collections.abc import Sequence
from functools import partial
from typing import Any, Self

import numpy as np
from joblib import Parallel, delayed
from sklearn.base import BaseEstimator, RegressorMixin

import zoo
from training.benchmarks.common import SEEDS, seconds
from training.benchmarks.section import Section, Target
from training.pages import table
from zoo.expressions.evaluate import evaluate
from zoo.families import FAMILIES

OURS = ("gsa", "gep", "mggp")
SECONDS = 2
_TURNS = 5
_ARITHMETIC = ("+", "-", "*", "/")
_WORDS = {"+": "add", "-": "sub", "*": "mul", "/": "div"}
_WIDE = (*_ARITHMETIC, "sqrt", "log", "sin", "cos")

# Each with the span of its inputs.
_KNOWN = {
    "Ahmadi v2": (
        "(x4/x0 + 0.555*sqrt(x2*x3) + 1)/x1 + 1",
        [(126, 610), (1, 6), (1.03, 5.72), (20.6, 111.5), (11.25, 200)],
    ),
    "Nguyen 1": ("x0**3 + x0**2 + x0", [(-1, 1)]),
    "Nguyen 2": ("x0**4 + x0**3 + x0**2 + x0", [(-1, 1)]),
    "Nguyen 3": ("x0**5 + x0**4 + x0**3 + x0**2 + x0", [(-1, 1)]),
    "Nguyen 4": ("x0**6 + x0**5 + x0**4 + x0**3 + x0**2 + x0", [(-1, 1)]),
    "Nguyen 5": ("sin(x0**2)*cos(x0) - 1", [(-1, 1)]),
    "Nguyen 6": ("sin(x0) + sin(x0 + x0**2)", [(-1, 1)]),
    "Nguyen 7": ("log(x0 + 1) + log(x0**2 + 1)", [(0, 2)]),
    "Nguyen 8": ("sqrt(x0)", [(0, 4)]),
    "Nguyen 9": ("sin(x0) + sin(x1**2)", [(0, 1), (0, 1)]),
}


class Peer(RegressorMixin, BaseEstimator):
    """gplearn or Operon, run for a fixed time on one thread."""

    def __init__(
        self, name: str, functions: Sequence[str], polish: bool = True, length: int = 30, random_state: Any = None
    ) -> None:
        self.name = name
        self.functions = functions
        self.polish = polish
        self.length = length
        self.random_state = random_state

    def fit(self, X: Any, y: Any) -> Self:
        words = [_WORDS.get(name, name) for name in self.functions]
        (self._gplearn if self.name == "gplearn" else self._operon)(np.asarray(X, float), np.asarray(y, float), words)
        return self

    def _gplearn(self, X: np.ndarray, y: np.ndarray, words: list[str]) -> None:
        from gplearn.genetic import SymbolicRegressor

        functions, began = [word for word in words if word != "square"], time.perf_counter()
        self.model_ = SymbolicRegressor(
            population_size=500, function_set=functions, warm_start=True, random_state=self.random_state
        )
        for generations in range(1, 10_000):
            self.model_.set_params(generations=generations).fit(X, y)
            if time.perf_counter() - began >= SECONDS:
                break
        self.n_evaluations_, self.mean_length_ = 500 * generations, np.mean(self.model_.run_details_["average_length"])

    def _operon(self, X: np.ndarray, y: np.ndarray, words: list[str]) -> None:
        from pyoperon.sklearn import SymbolicRegressor

        self.model_ = SymbolicRegressor(
            allowed_symbols=",".join([*words, "constant", "variable"]),
            max_length=self.length,
            optimizer_iterations=5 * self.polish,
            generations=10**6,
            max_evaluations=10**9,
            max_time=SECONDS,
            epsilon=1e-12,
            random_state=self.random_state,
        ).fit(np.asfortranarray(X, np.float32), y.astype(np.float32))
        self.n_evaluations_ = self.model_.stats_["evaluation_count"]
        self.mean_length_ = np.mean([each.Genotype.Length for each in self.model_.individuals_])

    def predict(self, X: Any) -> np.ndarray:
        return self.model_.predict(np.asfortranarray(X, np.float32 if self.name == "Operon" else float)).astype(float)


def _beams() -> tuple[Any, Any]:
    data = zoo.load_dataset("deep_beams_214")
    X = data.X[list(FAMILIES["deep"].inputs)]
    for name in OURS:  # compile before any clock starts
        zoo.create(name, max_evaluations=1000, random_state=0).fit(X, data.y)
    return X, data.y


def search_speed() -> Section:
    X, y = _beams()
    settings = {
        "functions": _ARITHMETIC,
        "polish": 0,
        "validation_fraction": 0,
        "max_evaluations": 10**9,
        "time_limit": SECONDS,
    }
    models = {"gplearn": Peer("gplearn", _ARITHMETIC), "Operon": Peer("Operon", _ARITHMETIC, polish=False, length=15)}
    models |= {name: zoo.create(name, size_penalty=0, max_size=40, **settings) for name in OURS}
    rates, rows, targets = dict.fromkeys(models, 0.0), [], []
    for _, (name, model) in itertools.product(range(_TURNS), models.items()):
        spent = seconds(partial(model.set_params(random_state=0).fit, X, y))
        rates[name] = max(rates[name], model.n_evaluations_ / spent)
    for name, model in models.items():
        rows.append(
            {"Search": name, "Formulas per second": f"{rates[name]:,.0f}", "Mean nodes": f"{model.mean_length_:.0f}"}
        )
        if name in OURS:
            for peer, least_gain in (("gplearn", 100), ("Operon", 2)):
                gain = rates[name] / rates[peer]
                rows[-1][f"Times as fast as {peer}"] = f"{gain:.1f}"
                targets.append(Target(f"{name}, times as fast as {peer}", gain, at_least=least_gain))
    text = f"""## Speed of the searches

How many candidate formulas can a search try in a second, beside gplearn and Operon?
Each rate is the best of {_TURNS} whole fits of about {SECONDS} s, on the 214 deep beams and one thread. The formulas use only + − × ÷, and their
constants are not fitted. *Mean nodes* is the average length of a candidate, in numbers, inputs and operators; longer ones take more time.

{table(rows)}

The zoo's searches count only the candidates that were evaluated on the tests, and work in double precision. Operon works in single
precision, and its mean length is that of its last generation of candidates."""
    return Section(text, targets)


def _recovered(name: str, text: str, spans: list[tuple[float, float]], seed: int) -> bool:
    warnings.simplefilter("ignore")
    random, (low, high) = np.random.default_rng(seed), np.transpose(spans)
    X = random.uniform(low, high, (100, len(spans)))
    beyond = random.uniform(low, high + (high - low) / 2, (1000, len(spans)))

    def truth(rows: np.ndarray) -> np.ndarray:
        return evaluate(text, {f"x{index}": column for index, column in enumerate(rows.T)})

    own = {"functions": _WIDE, "time_limit": SECONDS, "max_evaluations": 10**9}
    model = zoo.create(name, random_state=seed, **own) if name in OURS else Peer(name, _WIDE, random_state=seed)
    errors = model.fit(X, truth(X)).predict(beyond) - truth(beyond)
    return bool(np.sqrt(np.mean(errors**2)) < 1e-4 * truth(beyond).std())


def search_recovery() -> Section:
    _beams()
    names = (*OURS, "Operon", "gplearn")
    jobs = (delayed(_recovered)(name, *known, seed) for known in _KNOWN.values() for name in names for seed in SEEDS)
    found = np.reshape(Parallel(-1)(jobs), (len(_KNOWN), len(names), len(SEEDS))).sum(axis=2)
    totals = dict(zip(names, found.sum(axis=0) / len(SEEDS), strict=True))
    rows = [
        {"Formula": label, **dict(zip(names, counts, strict=True))} for label, counts in zip(_KNOWN, found, strict=True)
    ]
    average = f"**Formulas recovered, of {len(_KNOWN)}, on average**"
    rows.append({"Formula": average, **{name: f"**{total:.1f}**" for name, total in totals.items()}})
    best_peer = max(totals["Operon"], totals["gplearn"])
    targets = [
        Target(f"{name}, formulas recovered, beside the better peer", totals[name], at_least=best_peer) for name in OURS
    ]
    text = f"""## Recovering known formulas

If the data follow a formula exactly, does a search find that formula?
Each search gets 100 points calculated from the formula, {SECONDS} s, and the operations {" ".join(f"`{each}`" for each in _WIDE)}.
A cell says how many of {len(SEEDS)} runs recovered the formula. The first is Ahmadi's formula for fibre beams, and the Nguyen formulas are standard
problems for such searches: Nguyen 1, for example, is x³ + x² + x.

{table(rows)}

A formula counts as recovered if its root mean square error is below 0.0001 times the standard deviation of the true values. The error is
measured on new points, which reach past the upper end of each input's range by half of that range."""
    return Section(text, targets)
