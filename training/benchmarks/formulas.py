"""The cost of a formula's estimator, beside the same formula in NumPy."""

import tracemalloc
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import zoo
from training.benchmarks.common import seconds
from training.benchmarks.section import Section, Target
from training.pages import table

_ROWS = (10**6, 10**7)
_TURNS = 30


def _gandomi(a_d: Any, fc: Any, rho_l: Any, rho_h: Any, rho_v: Any) -> Any:
    xi = (fc + 4 * rho_v - 4) ** 2 / 25
    return 2 * rho_l / a_d * (rho_h + rho_v - a_d + xi - 4) / (xi + 2) - a_d + 4


def _ahmadi(d: Any, a_d: Any, rho_l: Any, fc: Any, fiber_factor: Any) -> Any:
    return (fiber_factor / d + 0.555 * np.sqrt(rho_l * fc) + 1) / a_d + 1


def _plain(function: Any, columns: dict[str, np.ndarray]) -> np.ndarray:
    if not all(np.isfinite(column).all() for column in columns.values()):
        raise ValueError("not finite")
    return function(**columns)


def predict_speed() -> Section:
    rows, targets = [], []
    for name, function, dataset in (
        ("deep_gandomi2013", _gandomi, "deep_beams_214"),
        ("sfrc_ahmadi2020_v2", _ahmadi, "sfrc_beams_42"),
    ):
        model = zoo.create(name)
        members = zoo.load_dataset(dataset).X[list(model.needs())]
        for count in _ROWS:
            picks = np.random.default_rng(0).integers(len(members), size=count)
            columns = {column: members[column].to_numpy()[picks] for column in members}
            frame = pd.DataFrame(columns)
            np.testing.assert_allclose(model.predict(frame), _plain(function, columns))
            pair = (partial(model.predict, frame), partial(_plain, function, columns))
            ours, plain = np.min([[seconds(work) for work in pair] for _ in range(_TURNS)], axis=0)
            tracemalloc.start()
            model.predict(frame)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            rows.append(
                {
                    "Formula": name,
                    "Rows": f"{count:,}",
                    "`predict`, ms": f"{1000 * ours:.1f}",
                    "NumPy, ms": f"{1000 * plain:.1f}",
                    "Times as long": f"{ours / plain:.2f}",
                    "Peak MB of `predict`": f"{peak / 1e6:.0f}",
                }
            )
            targets.append(Target(f"{name} on {count:,} rows, times as long as NumPy", ours / plain, at_most=1.5))
    text = f"""## Predicting by a formula

How much time do the zoo's checks of the input add to a prediction?
`predict` is timed beside the same formula written in plain NumPy, which checks only that its inputs are finite. Each time is the best
of {_TURNS}, on rows drawn again and again from the bundled tests. These two formulas are short, which is the hardest case, because the checks cost
the same for any formula. Some of the fibre beams are outside their formula's range, and `predict` also counts those.

{table(rows)}"""
    return Section(text, targets)
