"""How a formula is used: the `Predictor`, its estimators, refits, intervals, track records and advice."""
