"""Learners on anyone's table: units do not matter, and no input takes a prediction anywhere wild."""

import numpy as np
import pandas as pd
import pytest
import torch
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import zoo
from zoo.errors import RangeWarning
from zoo.symbolic.program import with_steps

ON_LOGS = ["power_law", "ann_log", "ann_ensemble", "leung"]
pytestmark = pytest.mark.causes("DataWarning", "RangeWarning")


def calculated(seed=0):
    """Return a size, two amounts and a signed input, with a strength that is calculated from them, and series."""
    random = np.random.default_rng(seed)
    X = pd.DataFrame({"size": random.uniform(100, 900, 120), "tilt": random.uniform(-1, 1, 120)})
    X = X.assign(steel=random.uniform(0, 2, 120).round(1), loss=np.maximum(random.uniform(-30, 20, 120), 0))
    X.loc[:20, "steel"] = 0
    y = X["size"] ** 1.4 * (1 + X.steel) ** 0.4 * np.exp(0.2 * X.tilt - 0.02 * X.loss + random.normal(0, 0.05, 120))
    return X, y.rename("strength"), np.arange(120) // 10


def fitted(name, X, y, groups, **params):
    seed = {} if name == "power_law" else {"random_state": 0}
    budget = {"max_evaluations": 5000} if name == "gep" else {}
    return zoo.create(name, **seed, **budget, **params).fit(X, y, groups=groups)


@pytest.mark.parametrize("name", [*ON_LOGS, "ann"])
@settings(max_examples=4, derandomize=True, database=None, deadline=None, phases=[Phase.generate])
@given(seed=st.integers(0, 9), factors=st.lists(st.sampled_from([1000, 0.001, 1]), min_size=5, max_size=5))
def test_units_do_not_matter(name, seed, factors):
    X, y, groups = calculated(seed)
    new = 1.3 * X[::7]
    scaled = fitted(name, X * factors[:4], y * factors[4], groups).predict(new * factors[:4]) / factors[4]
    np.testing.assert_allclose(scaled, fitted(name, X, y, groups).predict(new), rtol=0.005)


@pytest.mark.parametrize("name", [*ON_LOGS, "gep"])
def test_an_amount_is_held_and_a_size_goes_on(name):
    X, y, groups = calculated()
    model, member = fitted(name, X, y, groups), {"size": 500, "tilt": 0, "steel": 2, "loss": 0}
    with pytest.warns(RangeWarning):
        assert model.predict(member | {"steel": 500}) == model.predict(member)
    assert not model.in_range(member | {"steel": 500})[0]
    assert model.predict(member | {"size": 3600}) > 1.5 * model.predict(member | {"size": 1800})
    assert 0 < model.predict(member | {"size": 0})[0] < model.predict(member | {"size": 100})[0]


@pytest.mark.parametrize("name", ON_LOGS)
def test_holding_never_raises_a_prediction_against_a_known_trend(name):
    X, y, groups = calculated()
    model = fitted(name, X, y, groups, monotonic_cst={"loss": -1, "steel": 1, "tilt": 1})
    member = {"size": 500, "tilt": 0, "steel": 1, "loss": 0}
    for column, values in {"loss": [20, 40, 80], "steel": [0, -0.2, -0.4], "tilt": [-1, -2, -3]}.items():
        assert (np.diff([model.predict(member | {column: value})[0] for value in values]) < 0).all()


@pytest.mark.parametrize("name", ["ann_log", "ann_ensemble"])
@pytest.mark.parametrize("trends", [None, {"loss": -1, "steel": 1}])
def test_networks_are_the_same_as_a_formula_and_as_a_module_where_inputs_are_held(name, trends):
    X, y, groups = calculated()
    model, new = fitted(name, X, y, groups, monotonic_cst=trends), pd.concat([X, 2 * X - [300, 0, 1, 0]])
    new = pd.concat([new, new.assign(size=1.0, tilt=-9.0)])
    module = model.to_torch()
    np.testing.assert_allclose(zoo.FormulaRegressor(model.to_predictor().formula).predict(new), model.predict(new))
    np.testing.assert_allclose(module(torch.tensor(new.to_numpy())).detach()[:, 0], model.predict(new))
    module(torch.tensor(X.to_numpy())).sum().backward()
    assert all(weights.grad.abs().sum() > 0 for weights in module.parameters())


def test_an_ensemble_of_an_older_release_is_a_module_too(root, beams):
    model = zoo.load(root / "tests/storage/fixtures/format_1/ann_ensemble.json")
    X = beams.X[model.inputs_]
    np.testing.assert_allclose(model.to_torch()(torch.tensor(X.to_numpy())).detach()[:, 0], model.predict(X))


def test_an_ensemble_on_a_base_is_no_module(beams):
    model = zoo.create("ann_ensemble", n_networks=1, base="deep_zsutty1971").fit(beams.X, beams.y)
    with pytest.raises(zoo.InputError, match="base"):
        model.to_torch()


@pytest.mark.parametrize("trends", [None, {"span": -1, "steel": 1}])
def test_leung_holds_an_interaction(trends):
    random = np.random.default_rng(0)
    X = pd.DataFrame({"span": random.uniform(0.5, 3, 300), "steel": random.uniform(0.1, 2, 300)})
    y = 4 / X.span**1.5 + X.steel
    model = zoo.create("leung", random_state=0, monotonic_cst=trends).fit(X, y)
    assert model.pairs_ == [["span", "steel"]]
    product = zoo.create("leung", random_state=0, degrees=4).fit(X, y)
    assert np.log(y / model.predict(X)).std() < np.log(y / product.predict(X)).std() / 2
    assert not any(model.trend_violations_.values())


def test_the_plain_network_says_why_it_gives_no_strength(beams):
    notes = zoo.compare(beams.frame.assign(v=beams.y**4).pipe(zoo.Dataset.from_frame), ["ann"], track=False).notes
    assert any("ann_log" in note for note in notes)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2*(n + 1e-26)**0.0033", "2*where(n > 0, n**0.0033, 0.82"),
        ("d*n**0.0001", "d*where(n > 0, 1, 0)"),
        ("(n + 0.3)**0.4*d**0.01", "(n + 0.3)**0.4*d**0.01"),
    ],
)
def test_a_step_is_written_as_a_step(text, expected):
    assert with_steps(text, {"n": np.array([0.0, 1, 4]), "d": np.array([1.0, 2, 3])}).startswith(expected)
