import numpy as np
import pytest

import zoo
from zoo.prediction.advice import bending_stress


@pytest.fixture(scope="session")
def _sound(members):
    frame = members("deep", 300).round(2)
    frame["rho_l"] += 0.5
    frame["fy"] += 200
    frame[["rho_v", "rho_h"]] = 0.1 + frame[["rho_v", "rho_h"]] / 4
    far_from_bending = zoo.create("deep_anchored").predict(frame) < 0.85 * bending_stress(frame)
    frame = frame[far_from_bending].head(48).reset_index(drop=True)
    scatter = np.random.default_rng(1).lognormal(0, 0.05, len(frame))
    frame["V"] = (zoo.create("deep_anchored", target="V").predict(frame) * scatter).round(1)
    frame.insert(0, "specimen", [f"B{number}" for number in range(len(frame))])
    frame.insert(0, "series", np.repeat(["Hale", "Moss", "Voss", "Wren"], 12))
    return frame


@pytest.fixture
def sound(_sound):
    """Calculated deep beams with a little scatter, in four series of 12. They give no finding."""
    return _sound.copy()
