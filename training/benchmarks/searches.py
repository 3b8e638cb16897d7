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
from training.benchmarks.common import SEEDS, seconds, verdict
from training.pages import table
from zoo.expressions.evaluate import evaluate
from zoo.families import FAMILIES

OURS = ("gsa", "gep", "mggp")
_SECONDS = 2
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
            if time.perf_counter() - began >= _SECONDS:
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
            max_time=_SECONDS,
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


def search_speed() -> str:
    X, y = _beams()
    settings = {
        "functions": _ARITHMETIC,
        "polish": 0,
        "validation_fraction": 0,
        "max_evaluations": 10**9,
        "time_limit": _SECONDS,
    }
    models = {"gplearn": Peer("gplearn", _ARITHMETIC), "Operon": Peer("Operon", _ARITHMETIC, polish=False, length=15)}
    models |= {name: zoo.create(name, size_penalty=0, max_size=40, **settings) for name in OURS}
    rates, rows = dict.fromkeys(models, 0.0), []
    for _, (name, model) in itertools.product(range(5), models.items()):
        spent = seconds(partial(model.set_params(random_state=0).fit, X, y))
        rates[name] = max(rates[name], model.n_evaluations_ / spent)
    for name, model in models.items():
        rows.append(
            {"Search": name, "Evaluated a second": f"{rates[name]:,.0f}", "Mean nodes": f"{model.mean_length_:.0f}"}
        )
        if name in OURS:
            for peer, target in (("gplearn", 100), ("Operon", 2)):
                gain = rates[name] / rates[peer]
                rows[-1][f"Times {peer} (target {target})"] = f"{gain:.1f}, {verdict(gain >= target)}"
    return f"""## Speed of the searches

The best of 5 whole fits of about {_SECONDS} s on 214 rows and one thread, with + − × ÷ and no constant fitting. Ours count only the candidates
that were evaluated on the rows, in float64. Operon works in float32, and its nodes are those of its last generation.

{table(rows)}"""


def _recovered(name: str, text: str, spans: list[tuple[float, float]], seed: int) -> bool:
    warnings.simplefilter("ignore")
    random, (low, high) = np.random.default_rng(seed), np.transpose(spans)
    X = random.uniform(low, high, (100, len(spans)))
    beyond = random.uniform(low, high + (high - low) / 2, (1000, len(spans)))

    def truth(rows: np.ndarray) -> np.ndarray:
        return evaluate(text, {f"x{index}": column for index, column in enumerate(rows.T)})

    own = {"functions": _WIDE, "time_limit": _SECONDS, "max_evaluations": 10**9}
    model = zoo.create(name, random_state=seed, **own) if name in OURS else Peer(name, _WIDE, random_state=seed)
    errors = model.fit(X, truth(X)).predict(beyond) - truth(beyond)
    return bool(np.sqrt(np.mean(errors**2)) < 1e-4 * truth(beyond).std())


def search_recovery() -> str:
    _beams()
    names = (*OURS, "Operon", "gplearn")
    jobs = (delayed(_recovered)(name, *known, seed) for known in _KNOWN.values() for name in names for seed in SEEDS)
    found = np.reshape(Parallel(-1)(jobs), (len(_KNOWN), len(names), len(SEEDS))).sum(axis=2)
    totals = dict(zip(names, found.sum(axis=0) / len(SEEDS), strict=True))
    rows = [
        {"Formula": label, **dict(zip(names, counts, strict=True))} for label, counts in zip(_KNOWN, found, strict=True)
    ]
    rows.append({"Formula": "**Of ten, on average**", **{name: f"**{total:.1f}**" for name, total in totals.items()}})
    ours = [totals[name] for name in OURS]
    return f"""## Recovering known formulas

Runs of {len(SEEDS)} that recover each formula from 100 noise-free samples in {_SECONDS} s, with {" ".join(f"`{each}`" for each in _WIDE)}.
Recovered means an RMSE below 0.0001 standard deviations on new points that reach half the span past the samples.
Target: each at least as many as Operon and gplearn, {verdict(min(ours) >= max(totals["Operon"], totals["gplearn"]))}.

{table(rows)}"""
