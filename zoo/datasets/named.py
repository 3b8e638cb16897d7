"""The data sets that load by name, with their credits and overlaps."""

from dataclasses import dataclass
from importlib import resources

import pandas as pd

from zoo.datasets.dataset import Dataset
from zoo.errors import InputError, Remark, suggest
from zoo.families import FAMILIES
from zoo.families.kinds import holds
from zoo.formulas.catalogue.column import beheshti2019
from zoo.formulas.catalogue.deep import gandomi2013, singh
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import with_derived


@dataclass(frozen=True)
class DatasetEntry:
    """What is known of a data set before it is read."""

    family: str
    credit: str
    notes: tuple[str, ...] = ()
    target: str = "v"
    tests: bool = True
    public: bool = False


_MEGAHED = "K. Megahed (2024), Scientific Reports 14:14590, from the repository kmegahed/Deep-beam-ML-models."
_SUSPECT = (
    "Some values are suspect, but all are kept: 44 strengths exceed 1.5 times a rough estimate of the flexural "
    "capacity, and 17 plates are only 10 or 25 mm long."
)
_INFERRED = "a language model inferred them"

DATASETS = {
    "deep_beams_214": DatasetEntry(
        "deep",
        f"{gandomi2013.PAPER}, Table A.1; compiled by Park and Kuchma, Strut-and-tie model analysis for strength "
        "prediction of deep beams (2007).",
        (Remark("The table has no overall depths, plate lengths or yield strengths."),),
    ),
    "deep_beams_75": DatasetEntry(
        "deep",
        f"{singh.THESIS}, Tables 1–2.",
        (
            f"The series are model-labelled: {_INFERRED} from the thesis's references.",
            "d is the value that the thesis calls the depth.",
            "62 of the beams are also in deep_beams_214, but here they have cube strengths and different depths.",
        ),
    ),
    "deep_beam_cases_102": DatasetEntry(
        "deep", f"{singh.THESIS}, Table 3 and section 6.2.", ("These are calculated cases, not tests.",), tests=False
    ),
    "slender_beams_393": DatasetEntry(
        "slender",
        "R. Sarkhosh, Shear resistance of reinforced concrete beams without shear reinforcement under sustained "
        "loading (thesis, TU Delft, 2014), Appendix D, mostly from the ACI-DAfStb database of Reineck et al.; as "
        "transcribed in Á. De La Rosa's FracHinge (MIT licence).",
        (
            f"The series are model-labelled: {_INFERRED} from blocks of similar rows.",
            "fc is the listed concrete strength divided by 0.95. That factor was inferred from beams that are also in "
            "other tables. V includes the self-weight.",
        ),
    ),
    "sfrc_beams_42": DatasetEntry(
        "sfrc",
        "Cuenca, Conforti, Minelli, Plizzari, Navarro-Gregori and Serna (2018), Materials and Structures 51:11, "
        "Table 1, as transcribed in Á. De La Rosa's FracHinge (MIT licence).",
        (
            f"The series are model-labelled: {_INFERRED} from blocks of similar rows.",
            "12 beams are I-sections.",
            "With only 42 tests, a model trained on them is uncertain.",
        ),
    ),
    "columns_36": DatasetEntry(
        "column",
        f"{beheshti2019.PAPER}, first appendix table.",
        (
            "The table is dimensionless, so the strength to predict is v_norm = V / (b h √fc).",
            "In nine rows the paper prints web_index with an extra zero. Five are corrected from the paper's other "
            "tables, and the other four in the same way, with no table to confirm them.",
        ),
        "v_norm",
    ),
    "columns_fe_53": DatasetEntry(
        "column",
        f"{beheshti2019.PAPER}, second appendix table.",
        ("These are finite-element results, not tests. Many rows simulate specimens of columns_36.",),
        "v_norm",
        tests=False,
    ),
    "deep_beams_820": DatasetEntry(
        "deep",
        _MEGAHED,
        (
            "This selection leaves out most of the weak beams, so scores on it are optimistic. deep_beams_968 includes "
            "those beams.",
            _SUSPECT,
        ),
        public=True,
    ),
    "deep_beams_148": DatasetEntry(
        "deep",
        _MEGAHED,
        (
            "These are the beams of Megahed's earlier table that deep_beams_820 leaves out.",
            f"The series are model-labelled: {_INFERRED}. Many of Kani's beams are near their flexural capacity.",
        ),
        public=True,
    ),
    "deep_beams_968": DatasetEntry(
        "deep", _MEGAHED, (f"The series of the last 148 beams are model-labelled: {_INFERRED}.", _SUSPECT), public=True
    ),
    "stirrup_beams_62": DatasetEntry(
        "stirrup",
        _MEGAHED,
        (
            "These are the beams of deep_beams_968 that have stirrups and an a/d of 2.4 or more. None has an a/d above "
            "2.5, so scores on them say little about longer spans.",
            "Roller and Russell's beam S1 is kept, though its rho_v of 0.74 % is probably a typing error for 0.074 %.",
        ),
        public=True,
    ),
    "sfrc_beams_205": DatasetEntry(
        "sfrc",
        "Khorshidi et al. (2025), arXiv:2509.21355, from the repository maisamkhorshidi/genforge.",
        (
            "The source names no test series. As a rough substitute, beams with the same rho_l (rounded to 0.1 %) "
            "count as one series.",
            "The table has no width or depth, and the meanings of its columns are inferred.",
            "fiber_factor already includes the bond factor.",
        ),
        public=True,
    ),
    "columns_69": DatasetEntry(
        "column",
        "The ACI 369 rectangular column database, from the repository LiamPledger/Drift-Capacity-of-RC-Columns.",
        (
            "Some columns failed in flexure-shear, so their measured strength is only a lower bound on their shear "
            "strength.",
            "23 columns were selected by a formula and not by a recorded failure mode: the database's Vp1/Vo1 (shear "
            "at flexural capacity over calculated shear strength) exceeds 1.",
        ),
        public=True,
    ),
}

# Keys of `zoo.formulas.references.REFERENCES`.
CITES = {
    "deep_beams_214": ("gandomi2013", "park2007"),
    **dict.fromkeys(("deep_beams_75", "deep_beam_cases_102"), ("singh",)),
    **dict.fromkeys(("deep_beams_820", "deep_beams_148", "deep_beams_968", "stirrup_beams_62"), ("megahed2024",)),
    **dict.fromkeys(("columns_36", "columns_fe_53"), ("beheshti2019",)),
    "slender_beams_393": ("sarkhosh2014",),
    "sfrc_beams_42": ("cuenca2018",),
    "sfrc_beams_205": ("khorshidi2025",),
    "columns_69": ("aci369",),
}

_PARK = ("Oh and Shin", "Smith & Vantsiotis", "Clark", "Kong et al.", "Tan and co-workers", "Quintero-Febres et al.")
_SINGH = ("Smith and Vantsiotis 1982", "Kong et al. 1970")
# For each set, the series of other sets that hold some of its specimens under other numbers, where fingerprints cannot
# be relied on; None stands for every series. The papers' own collections, chetchotisak_406 and ahmadi_129, are not at
# hand: their overlaps follow from the series that they cite and the ranges that they report.
TWINS: dict[str, dict[str, tuple[str, ...] | None]] = {
    "deep_beams_214": {"deep_beams_75": _SINGH, "deep_beams_820": (*_PARK, "Aguilar et al.")},
    "deep_beams_75": {"deep_beams_214": _SINGH, "deep_beams_820": ("Smith & Vantsiotis", "Kong et al.")},
    "deep_beams_820": {"deep_beams_214": None, "deep_beams_75": _SINGH},
    "deep_beams_148": {"slender_beams_393": ("block 15", "block 20")},
    "slender_beams_393": {"deep_beams_148": ("Kani", "Ghannoum")},
    "chetchotisak_406": {"deep_beams_214": None, "deep_beams_75": _SINGH, "deep_beams_820": None},
    "ahmadi_129": {"sfrc_beams_205": None},
    "columns_36": {"columns_fe_53": None, "columns_69": None},
    "columns_fe_53": {"columns_36": None, "columns_69": None},
    "columns_69": {"columns_36": None, "columns_fe_53": None},
}
# Sets that are others one after another.
STACKS = {"deep_beams_968": ("deep_beams_820", "deep_beams_148")}
# Sets that are those members of a stack which belong to their own family.
SELECTIONS = {"stirrup_beams_62": "deep_beams_968"}


def overlapping(name: str) -> tuple[str, ...]:
    """Return the other data sets that share specimens with ``name``."""
    own = set(STACKS.get(name, (name,)))
    found = own | {other for part in own for other in TWINS.get(part, ())}
    found |= {other for other, twins in TWINS.items() if own & twins.keys()}
    for selection, stack in SELECTIONS.items():
        if name == selection:
            found |= set(STACKS[stack])
        elif own & set(STACKS[stack]):
            found.add(selection)
    found |= {stack for stack, parts in STACKS.items() if found & set(parts)}
    return tuple(sorted(found - {name}))


def list_datasets() -> list[str]:
    """Return the names of the data sets."""
    return list(DATASETS)


def load_dataset(name: str) -> Dataset:
    """Return a data set by name. A public one is downloaded on first use.

    Examples
    --------
    >>> data = load_dataset("deep_beams_214")
    >>> data.X.shape, data.target, data.groups.nunique()
    ((214, 7), 'v', 8)
    """
    if name not in DATASETS:
        known = ", ".join(DATASETS)
        raise InputError(f"Unknown data set {name!r}.{suggest(str(name), DATASETS)} The data sets are: {known}.")
    entry = DATASETS[name]
    if name in SELECTIONS:
        whole = load_dataset(SELECTIONS[name]).frame
        frame = whole[holds(str(FAMILIES[entry.family].scope), MemberTable(whole))].reset_index(drop=True)
    elif entry.public:
        from zoo.datasets.public import load_public  # pooch and its HTTP client load slowly

        frame = pd.concat(map(load_public, STACKS.get(name, (name,))), ignore_index=True)
    else:
        with (resources.files("zoo.datasets") / "bundle" / f"{name}.csv").open(encoding="utf-8") as file:
            frame = pd.read_csv(file)
    frame = with_derived(frame, [*FAMILIES[entry.family].inputs, entry.target])
    return Dataset(name, frame, entry.family, entry.target, entry.credit, entry.notes, overlapping(name), entry.tests)
