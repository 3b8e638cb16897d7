"""A DataFrame takes the same steps as a file."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import zoo
from zoo.datasets.named import DATASETS
from zoo.datasets.sources import as_dataset
from zoo.errors import DataWarning, UnitWarning
from zoo.tables.doubts import TableError
from zoo.tables.options import Options

# For each column: the headers that it may have, each with a span of values in that header's unit.
BEAMS = [
    {"b": (150, 300), "bw (cm)": (15, 30), "Width [in]": (6, 12)},
    {"d": (300, 600), "d (m)": (0.3, 0.6)},
    {"a_d": (1, 2), "a/d": (1, 2)},
    {"fc": (25, 60), "f'c (psi)": (4000, 8000), "fck": (25, 60)},
    {"rho_l": (1, 3), "ρl (%)": (1, 3), "rho": (0.01, 0.03)},
    {"rho_v": (0.2, 1), "ρv (%)": (0.2, 1)},
    {"V (kN)": (200, 500), "Vu (kips)": (50, 110)},
]
WALLS = [
    {"lw (mm)": (800, 2000), "Länge [m]": (1, 2), "墙长": (800, 2000)},
    {"d": (1, 5), "t": (80, 200)},
    {"ρ (%)": (0.2, 1), "N/Agfc": (-0.1, 0.3)},
    {"Vu": (100, 900), "Vu (MN)": (0.1, 0.9)},
]


@st.composite
def tables(draw):
    """Draw made-up members with any mix of headers, labels, further columns and one bad cell, and their options."""
    custom, rows = draw(st.booleans()), draw(st.integers(4, 12))
    random, table = np.random.default_rng(draw(st.integers(0, 99))), {}
    for headers in WALLS if custom else BEAMS:
        header = draw(st.sampled_from(list(headers)))
        table[header] = random.uniform(*headers[header], rows).round(4).tolist()
    if fault := draw(st.sampled_from([None, None, "n/a", "about 3", -1.5])):
        table[draw(st.sampled_from(list(table)))][2] = None if fault == "n/a" else fault
    extras = {
        "series": draw(
            st.sampled_from([[f"Lab {row // 3}" for row in range(rows)], [row // 3 for row in range(rows)]])
        ),
        "No.": list(range(1, rows + 1)),
        "flanged": [bool(row % 2) for row in range(rows)],
        "Remarks": [" cracked early" if row == 1 else None for row in range(rows)],
    }
    table |= {name: extras[name] for name in draw(st.lists(st.sampled_from(list(extras)), unique=True))}
    frame = pd.DataFrame(table)[draw(st.permutations(list(table)))]
    # A blank input only warns in a frame of beams, unless its row is skipped.
    skip = draw(st.booleans()) or (fault == "n/a" and not custom)
    return frame, Options(target="Vu" if custom else None, skip_bad_rows=skip)


def outcome(source, options):
    """Return all that a model is given, or the options that a refusal offers."""
    try:
        data = as_dataset(source, options=options)
    except TableError as error:
        return error.arguments
    except zoo.InputError:
        return "refused"
    groups = None if data.groups is None else data.groups.tolist()
    return data.family, data.target, data.glossary, data.X.to_dict("list"), data.y.tolist(), groups, data.sha256


@pytest.mark.causes("DataWarning")
@settings(max_examples=60, derandomize=True, database=None, deadline=None, phases=[Phase.generate])
@given(tables())
def test_any_table_gives_the_same_data_set_as_a_csv_a_workbook_and_a_frame(drawn):
    frame, options = drawn
    frame.to_csv("table.csv", index=False)
    frame.to_excel("table.xlsx", index=False)
    assert outcome(frame, options) == outcome("table.csv", options) == outcome("table.xlsx", options)


def test_the_fields_headers_are_read_in_a_frame(beams):
    frame = beams.frame.rename(columns={"rho_l": "ρl (%)", "rho_v": "ρv (%)"})
    assert as_dataset(frame).sha256 == beams.sha256


def test_check_and_compare_take_the_readers_options(beams):
    frame = beams.frame.rename(columns={"fc": "grade"}).assign(d=beams.frame.d / 25.4)
    frame.loc[3, "v"] = np.nan
    options = {"columns": {"grade": "fc"}, "units": {"d": "in"}, "skip_bad_rows": True}
    assert zoo.check(frame, **options).findings[0].rows == (3,)
    with pytest.warns(DataWarning, match="row 3"):
        data = zoo.compare(frame, ["power_law"], splits="series", track=False, **options).data
    assert data.X.d.tolist() == pytest.approx(beams.frame.d.drop(3).tolist())


@pytest.mark.parametrize("name", [name for name in DATASETS if "cases" not in name])
def test_the_frame_of_a_named_data_set_reads_as_it_is(name, request):
    if DATASETS[name].public:
        request.getfixturevalue("public_data")
    data = zoo.load_dataset(name)
    pd.testing.assert_frame_equal(as_dataset(data.frame, data.family).X, data.X)


def test_rows_are_named_and_kept_by_their_labels(beams):
    frame = beams.frame[:4].set_axis(["N", "E", "S", "W"])
    assert list(zoo.read_table(frame).index) == ["N", "E", "S", "W"]
    with pytest.raises(TableError, match="row S: b = -1"):
        zoo.read_table(frame.assign(b=[100, 100, -1, 100]))


def test_the_exact_name_wins_with_a_warning(beams):
    with pytest.warns(DataWarning, match="'fc'.*'fcm'"):
        frame = zoo.read_table(beams.frame[:5].assign(fcm=99.0)[["fcm", *beams.frame]])
    assert frame.fc.tolist() == beams.frame.fc[:5].tolist()


@pytest.mark.parametrize(("further", "cause"), [({"fy": [400, None, 400]}, "fy is blank"), ({"Height": 9}, "Height")])
def test_a_frame_in_our_names_is_forgiven_what_no_model_needs(beams, further, cause):
    frame = beams.frame[:3].drop(columns="h", errors="ignore").assign(**further)
    with pytest.warns(DataWarning, match=cause):
        assert zoo.read_table(frame).v.tolist() == frame.v.tolist()


def test_a_frame_in_another_unit_is_refused_as_a_file_is(beams):
    with pytest.raises(TableError) as caught:
        zoo.read_table(beams.frame.assign(rho_l=beams.frame.rho_l / 100))
    assert caught.value.arguments == ["--unit", "rho_l=fraction"]


def test_what_a_reading_settled_stays_settled():
    table = pd.DataFrame({"b": 20, "d": [30, 31], "a_d": 3, "fck": 9, "fc": 30, "rho_l": 2, "rho_w": 1, "V": 1.2})
    once = zoo.read_table(table, {"rho_w": "ignore"}, {"d": "mm"})
    pd.testing.assert_frame_equal(zoo.read_table(once), once)


def test_labels_of_any_kind_are_headers():
    values = [[1500, 120, 693], [2000, 150, 548]]
    assert zoo.read_table(pd.DataFrame(values), target="2").attrs["target"] == "x_2"
    levels = pd.MultiIndex.from_tuples([("lw", "mm"), ("tw", "cm"), ("Vu", "kN")])
    assert zoo.read_table(pd.DataFrame(values, columns=levels), target="Vu").attrs["units"] == dict(list(levels))


def test_a_frame_whose_header_pandas_missed_is_read_like_its_file():
    rows = [["lw", "Vu"], ["mm", "kN"], [1500, 693], [2000, 548]]
    frame = zoo.read_table(pd.DataFrame(rows, columns=["Wall tests", "Unnamed: 1"]), target="Vu")
    assert frame.to_dict("list") == {"lw": [1500, 2000], "Vu": [693, 548]}


def test_a_model_claims_no_unit_that_the_numbers_deny(shearzoo):
    d, fc = np.linspace(10, 30, 12), np.tile([4000, 5000, 7000], 4)
    table = pd.DataFrame({"id": range(12), "d (in)": d, "fc (psi)": fc, "V (kips)": d * fc**0.5 / 30})
    frame = zoo.read_table(table, target="V").merge(pd.DataFrame({"id": range(12), "lab": "A"}))
    with pytest.warns(UnitWarning, match="custom table"):
        zoo.save(zoo.create("power_law").fit(frame[["d", "fc"]], frame["V"]), "m.json")
    status, output, _ = shearzoo("predict", "--model", "m.json", "--set", "d=15", "fc=4900")
    assert status == 0
    assert "35" in output
    assert "kN" not in output
