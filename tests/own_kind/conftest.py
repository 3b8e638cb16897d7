import numpy as np
import pandas as pd
import pytest


def strength(walls):
    return 3 * walls.d * walls.fc**0.5 * walls.h**0.3 / walls.a_d**0.5


@pytest.fixture
def walls():
    """Made-up numbers under names that mean something else in a family: d exceeds h, and a_d is not a over d."""
    random, count = np.random.default_rng(0), 60
    spans = {"d": (0.1, 0.4), "h": (0.1, 3), "fc": (3, 9), "a_d": (1, 3)}
    frame = pd.DataFrame({name: random.uniform(*span, count).round(3) for name, span in spans.items()})
    frame["V"] = (strength(frame) * np.exp(random.normal(0, 0.12, count))).round(4)
    return frame.assign(Lab=np.repeat([f"Lab {letter}" for letter in "ABCDEF"], 10))


@pytest.fixture
def walls_file(walls):
    extras = {"No": range(1, len(walls) + 1), "g": 9.81, "note": "x", "gap": [np.nan, *[1.5, 2.5] * 29, 2]}
    headers = {"d": "d (m)", "h": "h (m)", "fc": "fc (ksi)", "V": "V (MN)"}
    walls.assign(**extras).rename(columns=headers).to_csv("walls.csv", index=False)
    return "walls.csv"
