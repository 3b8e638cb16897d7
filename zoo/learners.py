"""The learners by name: what is known of each before its class, and so scikit-learn, is imported."""

from dataclasses import dataclass

from zoo.families.record import Family


@dataclass(frozen=True)
class LearnerEntry:
    """What is known of a learner before its class is imported.

    Attributes
    ----------
    address : "module:Class".
    method : what it is, in a line.
    cites : the papers whose method it is, as keys of `zoo.formulas.references.REFERENCES`.
    family : the only family that it serves, if it does not serve all.
    general : whether it learns from any columns, and so serves a custom table too.
    slow : whether the default comparison leaves it out, to stay quick.
    """

    address: str
    method: str
    cites: tuple[str, ...] = ()
    family: str | None = None
    slow: bool = False
    general: bool = True

    def serves(self, family: Family) -> bool:
        return (self.general or family.anchor is not None) and self.family in (None, family.name)


LEARNERS = {
    "ann": LearnerEntry(
        "zoo.network.regressor:NetworkRegressor",
        "Ahmadi's neural network (tan-sigmoid units), trained by Levenberg–Marquardt",
        ("ahmadi2020",),
    ),
    "ann_log": LearnerEntry(
        "zoo.network.ensemble:LogNetworkRegressor",
        "one neural network on logarithms, whose predictions are always positive",
        ("ahmadi2020",),
    ),
    "ann_ensemble": LearnerEntry(
        "zoo.network.ensemble:NetworkEnsembleRegressor",
        "the average of many neural networks, each fitted to the log of the strength",
        ("ahmadi2020",),
    ),
    "leung": LearnerEntry(
        "zoo.network.leung:LeungRegressor",
        "an equation (a base curve times correction factors) that approximates a network",
        ("ahmadi2020",),
    ),
    "gsa": LearnerEntry(
        "zoo.symbolic.gsa:GSARegressor",
        "formula search by genetic-simulated annealing",
        ("gandomi2013",),
        slow=True,
    ),
    "gep": LearnerEntry(
        "zoo.symbolic.gep:GEPRegressor",
        "formula search by gene expression programming",
        ("ahmadi2020", "beheshti2019"),
        slow=True,
    ),
    "mggp": LearnerEntry(
        "zoo.symbolic.mggp:MGGPRegressor",
        "formula search by multigene genetic programming",
        ("singh",),
        slow=True,
    ),
    "stm_regression": LearnerEntry(
        "zoo.calibration.strut_tie:StrutTieRegressor",
        "Chetchotisak's regression on strut-and-tie terms",
        ("chetchotisak2015",),
        family="deep",
        general=False,
    ),
    "anchored": LearnerEntry(
        "zoo.calibration.anchored:AnchoredRegressor",
        "a refitted mechanical formula times a small learned correction",
        general=False,
    ),
    "power_law": LearnerEntry(
        "zoo.calibration.power_law:PowerLawRegressor",
        "a constant times a power of each input; a baseline in every comparison",
    ),
}
BOOSTING = "gradient_boosting"
# The learners of another library, which no model file can hold.
BASELINES = {
    BOOSTING: LearnerEntry(
        "zoo.base.baselines:LogGradientBoosting",
        "scikit-learn's boosted trees, on the log of the strength; a baseline in every comparison",
        ("friedman2001",),
    ),
    "random_forest": LearnerEntry(
        "zoo.base.baselines:LogRandomForest",
        "scikit-learn's random forest, on the log of the strength; a baseline",
        ("breiman2001",),
        slow=True,
    ),
}


def baseline_name(model: object) -> str | None:
    """Return the name of one of the `BASELINES`, or None for any other model."""
    address = f"{type(model).__module__}:{type(model).__name__}"
    return next((name for name, entry in BASELINES.items() if entry.address == address), None)
