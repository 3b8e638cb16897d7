# What `zoo.__getattr__` imports on first use, for type checkers and editors.
from zoo import plots as plots
from zoo.calibration.anchored import AnchoredRegressor as AnchoredRegressor
from zoo.calibration.intervals import IntervalRegressor as IntervalRegressor
from zoo.calibration.power_law import PowerLawRegressor as PowerLawRegressor
from zoo.calibration.strut_tie import StrutTieRegressor as StrutTieRegressor
from zoo.datasets.dataset import Dataset as Dataset
from zoo.datasets.named import list_datasets as list_datasets
from zoo.datasets.named import load_dataset as load_dataset
from zoo.datasets.sources import read_table as read_table
from zoo.errors import InputError as InputError
from zoo.errors import RangeWarning as RangeWarning
from zoo.errors import ZooWarning as ZooWarning
from zoo.evaluation.scorers import scorer as scorer
from zoo.experiments.check import check as check
from zoo.experiments.compare import compare as compare
from zoo.formulas.record import Formula as Formula
from zoo.hybrids import FormulaFeatures as FormulaFeatures
from zoo.hybrids import ResidualRegressor as ResidualRegressor
from zoo.network.ensemble import LogNetworkRegressor as LogNetworkRegressor
from zoo.network.ensemble import NetworkEnsembleRegressor as NetworkEnsembleRegressor
from zoo.network.leung import LeungRegressor as LeungRegressor
from zoo.network.regressor import NetworkRegressor as NetworkRegressor
from zoo.prediction.regressor import FormulaRegressor as FormulaRegressor
from zoo.registry import create as create
from zoo.registry import list_models as list_models
from zoo.storage.model_file import load as load
from zoo.storage.model_file import save as save
from zoo.symbolic.gep import GEPRegressor as GEPRegressor
from zoo.symbolic.gsa import GSARegressor as GSARegressor
from zoo.symbolic.mggp import MGGPRegressor as MGGPRegressor
from zoo.tracking.fitted import log_model as log_model

__version__: str
