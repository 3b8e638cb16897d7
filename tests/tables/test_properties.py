"""However a table is written, it reads back the same or is refused, and never differently."""

import csv
import random
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import zoo

# Each unit's size in ours, from the definitions of the inch, the pound and standard gravity.
LENGTHS = {"mm": 1, "cm": 10, "m": 1000, "in": 25.4, "ft": 304.8}
STRESSES = {"MPa": 1, "N/mm²": 1, "psi": 0.00689475729, "ksi": 6.89475729, "kgf/cm2": 0.0980665, "kPa": 0.001}
FORCES = {"kN": 1, "N": 0.001, "kips": 4.448221615, "tf": 9.80665, "tonnes": 9.80665, "lbf": 0.004448221615}
SHARES = {"%": 1, "‰": 0.1, "fraction": 100}
COLUMNS = {
    "b": (["b", "bw", "Web width"], LENGTHS, (100, 400)),
    "d": (["d", "d_eff", "Effective depth"], LENGTHS, (250, 900)),
    "a": (["a", "Shear span"], LENGTHS, (500, 1500)),
    "fc": (["fc", "f'c", "f′c", "F_C"], STRESSES, (25, 80)),
    "rho_l": (["rho_l", "ρl", "ρ"], SHARES, (1, 4)),
    "rho_v": (["rho_v", "ρ_v"], SHARES, (0.2, 1)),
    "V": (["V", "Vu", "V_test", "Shear force"], FORCES, (200, 280)),
}
NUMERALS = ["0123456789", "0123456789", "۰۱۲۳۴۵۶۷۸۹", "٠١٢٣٤٥٦٧٨٩", "०१२३४५६७८९", "０１２３４５６７８９"]


def written(seed):
    """Write a table of made-up members in one mix of forms, and return its file and the true values."""
    draw = random.Random(seed)
    workbook, separator = draw.random() < 0.25, draw.choice(",;\t|")
    digits, thousands = draw.choice(NUMERALS), draw.choice(["", "", " ", "other"])
    mark = draw.choice([".", ",", "٫" if digits[0] in "۰٠" else "."])
    thousands = {".": ",", ",": ".", "٫": "٬"}[mark] if thousands == "other" else thousands
    spelling = str.maketrans("0123456789.,", digits + mark + "_") | {ord(","): thousands}
    truth, columns, formats = {}, [], []
    for name in draw.sample(list(COLUMNS), len(COLUMNS)):
        headers, units, span = COLUMNS[name]
        header, unit, decimals = draw.choice(headers), draw.choice(list(units)), draw.choice([3, 3, 4, 6])
        own = [round(draw.uniform(*span) / units[unit], decimals) for _ in range(4)]
        truth[name] = [value * units[unit] for value in own]
        places = ["(header)", "[header]", "above", "below"] + ([] if unit == "fraction" else ["cell", "format"])
        place = draw.choice(places)
        cells = own if workbook and place != "cell" else [f"{x:,.{decimals}f}".translate(spelling) for x in own]
        if place == "cell" or (place == "format" and not workbook):
            cells = [f"{cell} {unit}" for cell in cells]
        header = f"{header} {place.replace('header', unit)}" if "header" in place else header
        columns.append([unit if place == "above" else None, header, unit if place == "below" else None, *cells])
        formats.append(f'0.00" {unit}"' if place == "format" else "General")
    rows = [["Tests of the laboratory"], *map(list, zip(*columns, strict=True))]
    if workbook:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for row in book.active.iter_rows(min_row=5):
            for cell, number_format in zip(row, formats, strict=True):
                cell.number_format = number_format
        book.save("table.xlsx")
        return "table.xlsx", pd.DataFrame(truth)
    with Path("table.csv").open("w", newline="", encoding=draw.choice(["utf-8", "utf-8-sig", "utf-16"])) as file:
        csv.writer(file, delimiter=separator).writerows(rows)
    return "table.csv", pd.DataFrame(truth)


@pytest.mark.slow
@pytest.mark.parametrize("batch", range(4))
def test_a_table_reads_back_the_same_or_is_refused(batch):
    refused = {}
    for seed in range(60 * batch, 60 * (batch + 1)):
        path, truth = written(seed)
        try:
            frame = zoo.read_table(path)
        except zoo.InputError as error:
            refused[seed] = str(error)
        else:
            pd.testing.assert_frame_equal(frame, truth, rtol=1e-8, obj=f"seed {seed}")
    assert len(refused) <= 3, refused
