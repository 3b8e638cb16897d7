"""A network predicts by its written-out formula, which is held here to plain matrix arithmetic."""

import numpy as np
import pytest

import zoo


def by_matrices(model, X):
    scaled = (np.log(X) - model.x_scaling_[0]) / model.x_scaling_[1]
    outputs = []
    for weights in model.weights_:
        first, second, direct = np.split(weights, [4 * model.hidden, 5 * model.hidden])
        first = first.reshape(-1, 4)
        outputs.append(np.tanh(first[:, 0] + scaled @ first[:, 1:].T) @ second + direct[0] + scaled @ direct[1:])
    return np.exp(np.mean(outputs, axis=0) * model.y_scaling_[1] + model.y_scaling_[0])


@pytest.mark.causes("DataWarning")
def test_an_ensemble_is_the_geometric_mean_of_its_networks(beams):
    X = beams.X[["a_d", "fc", "rho_l"]].to_numpy()
    model = zoo.create("ann_ensemble", n_networks=3, hidden=250, max_epochs=1, random_state=0).fit(X, beams.y)
    np.testing.assert_allclose(model.predict(X), by_matrices(model, X), rtol=1e-11)


@pytest.mark.causes("DataWarning")
def test_a_network_with_very_many_inputs_can_be_written_out():
    import torch

    X = np.random.default_rng(0).normal(size=(20, 900))
    model = zoo.create("ann", hidden=1, max_epochs=1, random_state=0).fit(X, X[:, 0])
    np.testing.assert_allclose(model.predict(X), model.to_torch()(torch.tensor(X)).detach()[:, 0], rtol=1e-9)


@pytest.mark.causes("RangeWarning")
def test_units_that_weight_decay_has_flattened_are_left_out_with_the_same_result(beams):
    X = beams.X[["a_d", "fc", "rho_l"]].to_numpy()
    model = zoo.create("ann_ensemble", shrinkage=1.0, random_state=0).fit(X, beams.y)
    far = np.vstack([X, 3 * X, 0.6 * X])
    np.testing.assert_allclose(model.predict(far), by_matrices(model, far), rtol=1e-9)
    assert str(model.to_predictor().formula).count("tanh") < 16 * 8 * 0.75
