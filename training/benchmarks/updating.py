"""Updating by a few tests, on series that the model has not seen."""

import numpy as np
import pandas as pd

import zoo
from training.benchmarks.section import Section
from training.pages import table
from zoo.base.series import series_codes, series_folds
from zoo.evaluation.track_records import scatter
from zoo.prediction.predictor import Predictor
from zoo.prediction.track_record import Scatter
from zoo.prediction.update import Update

_GIVEN = (1, 3, 5)
# A series takes part if some of its tests are left to score, however many are given.
_LEAST_TESTS = max(_GIVEN) + 1
_DRAWS = 20


def _one_series(model: Predictor, known: Scatter, members: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """Return a row for each draw of given tests and each test that was not given."""
    tests, predicted = members["v"].to_numpy(), model.predict(members)
    ratios, blocks = tests / predicted, []
    for count in _GIVEN:
        for _ in range(_DRAWS):
            given = random.permutation(len(tests)) < count
            update = Update(known, count, float(np.log(ratios[given]).mean()))
            ends = update.apply(model).predict_interval(members).to_numpy()
            block = {
                "given": count,
                "No update": np.log(ratios),
                "`:scale`": np.log(ratios / ratios[given].mean()),
                "`:update`": np.log(ratios / update.factor),
                "covered": (ends[:, 0] <= tests) & (tests <= ends[:, 1]),
            }
            blocks.append(pd.DataFrame(block)[~given])
    return pd.concat(blocks)


def updating() -> Section:
    data = zoo.load_dataset("deep_beams_968")
    folds = series_folds(series_codes(data.groups, len(data.y)), 10, seed=0)
    models, ratios = {}, pd.Series(np.nan, data.frame.index)
    for fold in np.unique(folds):
        held = folds == fold
        model = zoo.create("anchored", family="deep").fit(data.X[~held], data.y[~held], data.frame["series"][~held])
        models[fold] = model.to_predictor()
        ratios[held] = data.y[held] / model.predict(data.X[held])

    random, blocks = np.random.default_rng(0), []
    for fold, model in models.items():
        known = scatter(ratios[folds != fold], data.frame["series"][folds != fold])
        assert known is not None
        for _, members in data.frame[folds == fold].groupby("series"):
            if len(members) >= _LEAST_TESTS:
                blocks.append(_one_series(model, known, members, random))

    rows = []
    for count, scored in pd.concat(blocks).groupby("given"):
        errors = np.sqrt((scored[["No update", "`:scale`", "`:update`"]] ** 2).mean())
        coverage = {"Inside the updated 90 % interval": scored["covered"].mean()}
        rows.append({"Tests given": count, **errors.map("{:.3f}".format), **coverage})
    return Section(f"""## Updating by a few tests

If you have tested a few specimens of a series, how much do they improve the predictions for its other specimens?
`:scale` multiplies the model by the mean of test/predicted on the given tests. [`:update`](methods.md#updating-by-a-few-tests) trusts those tests only as far as
their number allows.

The model is `anchored` †, and the tests are the {len(blocks)} series of `deep_beams_968` that have {_LEAST_TESTS} tests or more. Each series is held out of
training. The given tests are drawn from it at random, {_DRAWS} times over, and only its other tests are scored. The bias and scatter that an
update starts from ([μ, τ and σ](methods.md#updating-by-a-few-tests)) come from the series of the other folds. The three middle columns give the root mean
square of log(test/predicted), which counts both bias and scatter: 0.15 means a typical error of about 15 %.

{table(rows)}

† The model was developed using these tests, so all these scores are optimistic.""")
