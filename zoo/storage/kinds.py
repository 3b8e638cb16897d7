"""The learners' names, which the registry and model files share."""

# Each learner's class, which `zoo` imports on first use, and what it is.
LEARNERS = {
    "ann": ("NetworkRegressor", "Ahmadi's tan-sigmoid network, trained by Levenberg–Marquardt"),
    "ann_ensemble": ("NetworkEnsembleRegressor", "many networks on the log of the target, averaged"),
    "leung": ("LeungRegressor", "a base curve times correction factors, distilled from any regressor"),
    "gsa": ("GSARegressor", "formula search by genetic-simulated annealing"),
    "gep": ("GEPRegressor", "formula search by gene expression programming"),
    "mggp": ("MGGPRegressor", "formula search by multigene genetic programming"),
    "stm_regression": ("StrutTieRegressor", "Chetchotisak's regression on strut-and-tie terms"),
    "anchored": ("AnchoredRegressor", "a refitted mechanical formula times a small learnt correction"),
}

# The papers whose methods they are, as keys of `zoo.formulas.references.REFERENCES`.
PAPERS = {
    **dict.fromkeys(("ann", "ann_ensemble", "leung"), ("ahmadi2020",)),
    "gsa": ("gandomi2013",),
    "gep": ("ahmadi2020", "beheshti2019"),
    "mggp": ("singh",),
    "stm_regression": ("chetchotisak2015",),
}
