"""Turn the public originals into tables in the zoo's names and units."""

import re
from pathlib import Path

import pandas as pd

# Sheet rows that repeat specimens listed under another author's label.
_REPEATED_ROWS = [*range(92, 96), *range(110, 121), *range(122, 126), 140]
_ONE_SERIES = {
    "Tan et al.": "Tan and co-workers",
    "Zhang & Tan": "Tan and co-workers",
    "Lehwalter": "Walraven & Lehwalter",
    "Walraven & Lehwaalter": "Walraven & Lehwalter",
    "Shuraim & El-Sayed": "El-Sayed & Shuraim",
    "Fang et.al.": "Fang et al.",
}

# The simply supported beams of the earlier table that the later one lacks, as spans of sheet rows. The file names no
# series: these are model-labelled, from the geometry and the list of references that came with it. Left out are
# restrained and continuous beams, placeholder plates of 10 or 15 mm, and scattered rows of series that the later table
# holds: some of those are the same specimens, with the total load entered as V.
_EARLIER_ROWS = (
    ("Kong & Rangan", 252, 278),
    ("Leonhardt & Walther", 391, 394),
    ("Kani", 415, 446),
    ("Manuel", 449, 458),
    ("Chang & Kesler", 585, 587),
    ("Leonhardt & Walther", 598, 601),
    ("Krefeld & Thurston", 602, 603),
    ("Kani", 604, 634),
    ("Heger & McGrath", 637, 637),
    ("Mphonde & Frantz", 638, 640),
    ("Ghannoum", 658, 673),
    ("Adebar", 676, 688),
    ("Guadagnini", 689, 689),
    ("Uzel et al.", 690, 690),
)

_COLUMN_IDS = [
    *range(1, 13), *range(15, 24), 29, 30, *range(34, 38), *range(40, 60), *range(61, 69),
    71, 73, 74, 75, 92, 93, 103, 106, 112, 113, 116, 117, 120, 222,
]  # fmt: skip
_INCH = 25.4  # mm
_PSI = 0.00689476  # MPa
_KIP = 4.44822  # kN
# Our name: the original's header, the factor to our unit, and the decimals kept.
_COLUMN_FIELDS = {
    "b": ("Section width (b) [in.]", _INCH, 0),
    "h": ("Section depth (h) [in.]", _INCH, 0),
    "d": ("d1 [in.]", _INCH, 0),
    "a": ("a [in.]", _INCH, 0),
    "fc": ("f'c [psi]", _PSI, 1),
    "rho_l": ("pL (longi. reinf.)", 100, 3),
    "fy": ("fy (longi. reinf.) [psi]", _PSI, 0),
    "rho_v": ("pv (trans. reinf. ratio)", 100, 3),
    "fyv": ("fy (trans. reinf.) [psi]", _PSI, 0),
    "s": ("Spacing of trans. reinf. (s) [in.]", _INCH, 0),
    "axial_load": ("Axial load(P) [kips]", _KIP, 1),
    "V": ("Maximum lateral load (primary) (Vmax1) [kips]", _KIP, 1),
    "vp_vo": ("Vp1/Vo1", 1, 2),
}


def deep_beams(workbook: Path) -> pd.DataFrame:
    """Megahed's deep beams."""
    raw = _sheet(workbook).drop(_REPEATED_ROWS)
    return _megahed(raw, series=raw["Author"].map(_series), specimen=raw["Specimen"].map(_specimen))


def earlier_deep_beams(workbook: Path) -> pd.DataFrame:
    """The beams of Megahed's earlier table that his later one leaves out."""
    series_of_row = {}
    for name, first, last in _EARLIER_ROWS:
        for row in range(first, last + 1):
            series_of_row[row] = name
    series = pd.Series(series_of_row)
    return _megahed(_sheet(workbook).loc[series.index], series=series)


def _sheet(workbook: Path) -> pd.DataFrame:
    """Read a table whose index is the sheet's own row numbers: the header is row 1."""
    raw = pd.read_excel(workbook)
    return raw.set_axis(raw.index + 2)


def _megahed(raw: pd.DataFrame, **labels: pd.Series) -> pd.DataFrame:
    table = raw.rename(columns={"fck": "fc", "rho": "rho_l", "w_tp": "plate_load", "w_bp": "plate_support"}).assign(
        source_row=raw.index,
        fyv=raw["fyv"].where(raw["rho_v"] > 0, 0),
        fyh=raw["fyh"].where(raw["rho_h"] > 0, 0),
        **labels,
    )
    ratios = ["rho_l", "rho_v", "rho_h"]
    table[ratios] = (100 * table[ratios]).round(10)
    numbers = "b h d a fc rho_l fy rho_v fyv rho_h fyh plate_load plate_support V"
    return table[["source_row", *labels, *numbers.split()]].reset_index(drop=True)


def _specimen(label: str | int) -> str | None:
    # The spreadsheet turned Kong's labels, such as 1-30, into the serial numbers of dates.
    return None if isinstance(label, int) and label > 10_000 else str(label).strip()


def _series(label: str) -> str:
    authors = re.sub(r"\[.*\]", "", label)
    words = authors.replace("_", " ").replace("&", " & ").split()
    name = " ".join(words)
    return _ONE_SERIES.get(name, name)


def sfrc_beams(*files: Path) -> pd.DataFrame:
    """Khorshidi et al.'s fibre beams, from pairs of input and strength files."""
    pairs = zip(files[::2], files[1::2], strict=True)
    raw = pd.concat([pd.read_csv(inputs).join(pd.read_csv(strengths)) for inputs, strengths in pairs])
    raw = raw.drop_duplicates()
    # The steel ratios of these six rows look as if a cell had been dragged down.
    raw = raw[~raw["x2"].round(2).isin([32.58, 39.92])]
    table = pd.DataFrame(
        {
            "a_d": raw["x3"].round(4),
            "rho_l": (100 * raw["x1"]).round(4),
            "fc": raw["x2"],
            "fiber_factor": (100 * raw["x4"] / 1.7015).round(2),  # from the fibres' pull-out stress
            "v": raw["y"].round(4),
        }
    )
    table.insert(0, "series", "rho " + table["rho_l"].round(1).astype(str))
    return table.sort_values(["series", "fc"], kind="stable").reset_index(drop=True)


def columns(database: Path) -> pd.DataFrame:
    """The shear-critical columns of the ACI 369 database, without splices.

    PEER's database records 46 as failing in shear or flexure-shear. In the other 23 the shear at the flexural capacity
    exceeds the strength by ACI 369's formula (Vp1/Vo1 > 1).
    """
    raw = pd.read_csv(database, skiprows=[1, 2], index_col=False)
    raw = raw[raw["ID"].isin(_COLUMN_IDS)]
    labels = {
        "source_id": raw["ID"],
        "series": raw["First Author"].str.strip().replace("Xiao and Martirossyan", "Xiao"),
        "specimen": raw["Col.Name"],
    }
    numbers = {
        name: (raw[header].astype(float) * factor).round(decimals)
        for name, (header, factor, decimals) in _COLUMN_FIELDS.items()
    }
    return pd.DataFrame(labels | numbers).assign(tie_spacing=numbers["s"]).reset_index(drop=True)
