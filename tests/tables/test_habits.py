"""A known table, written with any mix of people's habits, is read right or refused with the cause named."""

import csv
from dataclasses import dataclass, field, replace
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from zoo.quantities.units import find_unit
from zoo.tables.doubts import TableError
from zoo.tables.options import Options
from zoo.tables.reader import read

# Made-up beams, whose sizes in cm and forces in kips or tonnes would pass for mm and kN.
TRUTH = pd.DataFrame(
    {
        "series": ["Hale 1998"] * 3 + ["Moss 2003"] * 3,
        "specimen": ["H1", "H2", "H3", "M1", "M2", "M3"],
        "b": [300.0, 300, 300, 350, 350, 350],
        "d": [800.0, 800, 800, 950, 950, 950],
        "a_d": [1.0, 1.2, 1.4, 1.1, 1.3, 1.5],
        "fc": [28.0, 31.5, 34, 29, 32, 35],
        "rho_l": [1.4, 1.5, 1.6, 1.5, 1.6, 1.7],
        "V": [980.0, 910, 850, 1400, 1320, 1210],
    }
)
# Each unit's size in ours, from the definitions of the pound and standard gravity.
SIZES = {"mm": 1, "cm": 10, "kN": 1, "kips": 4.448221615, "tf": 9.80665}
GROUPS = {"Dimensions": ("b", "d"), "Forces": ("V",)}
PLACES = ["header", "unit row", "merged unit", "cells", "title", "group header", "footnote", "unit column", "side note"]

HABITS = st.fixed_dictionaries(
    {
        "workbook": st.booleans(),
        "separator": st.sampled_from(",;\t"),
        "units": st.tuples(st.sampled_from(["cm", "mm"]), st.sampled_from(["kips", "tf", "kN"])),
        "places": st.tuples(st.sampled_from(PLACES), st.sampled_from(PLACES)),
        "series": st.sampled_from(["every row", "spellings", "first row", "ditto", "同上", "headings", "centred"]),
        "second header": st.sampled_from([None, "the same", "other force"]),
        "summary": st.sampled_from([None, "series", "specimen"]),
        "side block": st.booleans(),
        "title": st.booleans(),
        "strength header": st.sampled_from(["fc", "f'c", "FCK (MPA)"]),
        "skip bad rows": st.booleans(),
    }
)


@dataclass
class Sheet:
    """Rows as mappings from a column's key to its cell, and the words of which a refusal must name one."""

    header: dict
    members: list
    above: list = field(default_factory=list)
    groups: dict = field(default_factory=dict)
    units: dict = field(default_factory=dict)
    below: list = field(default_factory=list)
    beside: list = field(default_factory=list)
    merge_units: bool = False
    causes: list = field(default_factory=list)


def state_unit(sheet, what, unit, place):
    names = GROUPS[what]
    for member in sheet.members:
        for name in names:
            member[name] /= SIZES[unit]
            if place == "cells":
                member[name] = f"{member[name]!r} {unit}"
        if place == "unit column":
            member[what] = unit
    if place == "header":
        sheet.header |= {name: f"{name} ({unit})" for name in names}
    elif place == "unit row":
        sheet.units |= dict.fromkeys(names, unit)
    elif place == "merged unit":
        sheet.units[names[0]] = unit
        sheet.merge_units |= len(names) > 1
    elif place == "title":
        sheet.above.append({"series": f"{what} in {unit}"})
    elif place == "group header":
        sheet.groups[names[0]] = f"{what[:-1]}, {unit}"
    elif place == "footnote":
        sheet.below.append({"series": f"Note: {' and '.join(names)} in {unit}"})
    elif place == "unit column":
        sheet.header[what] = f"{what} unit"
    elif place == "side note":
        sheet.beside += [[f"All {what.lower()} in {unit}"]]
    if SIZES[unit] != 1 and place not in ("header", "unit row", "cells"):
        sheet.causes.append(unit)


def label_series(sheet, habit):
    for index, member in enumerate(sheet.members):
        place_in_series = index % 3
        if habit == "spellings" and place_in_series == 2:
            member["series"] = member["series"].upper().replace(" ", ", ")
        elif habit in ("first row", "ditto", "同上") and place_in_series:
            member["series"] = None if habit == "first row" else habit
        elif habit == "headings" or (habit == "centred" and place_in_series != 1):
            member["series"] = None
    if habit == "centred":
        sheet.causes.append("middle of its series")


def lay_out(habits):
    """Return the sheet, and its rows from the top."""
    header = {name: name for name in TRUTH} | {"series": "Author", "specimen": "Beam", "fc": habits["strength header"]}
    sheet = Sheet(header, TRUTH.to_dict("records"), causes=["FCK"] if "FCK" in header["fc"] else [])
    for what, unit, place in zip(GROUPS, habits["units"], habits["places"], strict=True):
        state_unit(sheet, what, unit, place)
    label_series(sheet, habits["series"])
    first, second = sheet.members[:3], sheet.members[3:]
    between = [dict(sheet.header)] if habits["second header"] else []
    if habits["second header"] == "other force" and habits["places"][1] == "header":
        between[0]["V"] = "V (MN)"
        second = [member | {"V": force / 1000} for member, force in zip(second, TRUTH.V[3:], strict=True)]
    if habits["summary"] and "cells" not in habits["places"]:
        means = pd.DataFrame(second).select_dtypes("number").mean().to_dict()
        first_means = pd.DataFrame(first).select_dtypes("number").mean().to_dict()
        first, second = (
            [*first, first_means | {habits["summary"]: "Mean"}],
            [*second, means | {habits["summary"]: "Mean"}],
        )
    if habits["series"] == "headings":
        first, second = [{"series": "Hale 1998"}, *first], [{"series": "Moss 2003"}, *second]
    title = [{"series": "Shear tests of 2024, on 150 mm cubes"}] if habits["title"] else []
    top = [*title, *sheet.above, sheet.groups]
    rows = [*top, sheet.header, sheet.units, *first, *between, *second, *sheet.below]
    lines = [[row.get(key) for key in sheet.header] for row in rows]
    side = [[None, "b (in)", "d (in)"], ["min", 12, 31], ["max", 14, 37]] if habits["side block"] else [[]]
    for line, cells in zip(lines[len(top) :], [*side, *sheet.beside], strict=False):
        line += [None, *cells]
    return sheet, lines, len(top) + 2


def write(habits):
    sheet, lines, unit_row = lay_out(habits)
    if not habits["workbook"]:
        with Path("table.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, delimiter=habits["separator"]).writerows(lines)
        return "table.csv", sheet.causes
    book = openpyxl.Workbook()
    for line in lines:
        book.active.append(line)
    if sheet.merge_units:
        book.active.merge_cells(f"C{unit_row}:D{unit_row}")
    book.save("table.xlsx")
    return "table.xlsx", sheet.causes


# Shrinking a failure would take minutes, and the habits are few enough to read as they are.
@settings(max_examples=50, derandomize=True, database=None, deadline=None, phases=[Phase.generate])
@given(HABITS)
def test_a_table_is_read_right_or_refused_with_the_cause(habits):
    path, causes = write(habits)
    try:
        frame = read(path, Options(skip_bad_rows=habits["skip bad rows"])).frame
    except TableError as error:
        assert any(cause in str(error) for cause in causes), str(error)
        assert error.options, str(error)
        frame = read(path, error.options).frame
    truth = TRUTH.drop(columns="series") if habits["series"] == "centred" else TRUTH
    pd.testing.assert_frame_equal(frame[truth.columns].reset_index(drop=True), truth, check_dtype=False, rtol=1e-8)


@pytest.mark.causes("DataWarning")
@settings(max_examples=50, derandomize=True, database=None, deadline=None, phases=[Phase.generate])
@given(HABITS)
def test_a_custom_table_survives_the_same_habits(habits):
    """Nothing is converted, so its numbers are right if they are the typed ones, under no other unit's label."""
    path, causes = write(habits)
    options = Options(target="V", series="Author", skip_bad_rows=habits["skip bad rows"])
    if habits["series"] == "headings":
        options = replace(options, series=None)
    changes_unit = habits["second header"] == "other force" and habits["places"][1] == "header"
    try:
        reading = read(path, options)
    except TableError as error:
        assert any(cause in str(error) for cause in [*causes, *["V (MN)"] * changes_unit]), str(error)
        return
    assert reading.frame["series"].tolist() == TRUTH["series"].tolist()
    for names, unit in zip(GROUPS.values(), habits["units"], strict=True):
        for name in names:
            assert reading.frame[name].tolist() == pytest.approx((TRUTH[name] / SIZES[unit]).tolist())
            stated = [reading.units[name]] if name in reading.units else reading.glossary.noted[name]
            assert find_unit(unit) in map(find_unit, stated)
