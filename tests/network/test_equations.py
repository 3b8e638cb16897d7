"""A network predicts by its written-out formula, which is held here to plain matrix arithmetic."""

import numpy as np

import zoo


def test_an_ensemble_is_the_geometric_mean_of_its_networks(beams):
    X = beams.X[["a_d", "fc", "rho_l"]].to_numpy()
    model = zoo.create("ann_ensemble", n_networks=3, hidden=250, max_epochs=1, random_state=0).fit(X, beams.y)
    scaled = (np.log(X) - model.x_scaling_[0]) / model.x_scaling_[1]
    outputs = []
    for weights in model.weights_:
        first, second, direct = weights[:1000].reshape(250, 4), weights[1000:1250], weights[1250:]
        outputs.append(np.tanh(first[:, 0] + scaled @ first[:, 1:].T) @ second + direct[0] + scaled @ direct[1:])
    expected = np.exp(np.mean(outputs, axis=0) * model.y_scaling_[1] + model.y_scaling_[0])
    np.testing.assert_allclose(model.predict(X), expected, rtol=1e-11)


def test_a_network_with_very_many_inputs_can_be_written_out():
    import torch

    X = np.random.default_rng(0).normal(size=(20, 900))
    model = zoo.create("ann", hidden=1, max_epochs=1, random_state=0).fit(X, X[:, 0])
    np.testing.assert_allclose(model.predict(X), model.to_torch()(torch.tensor(X)).detach()[:, 0], rtol=1e-9)
