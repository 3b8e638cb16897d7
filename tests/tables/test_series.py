from pathlib import Path

import pandas as pd
import pytest

import zoo
from zoo.errors import DataWarning
from zoo.tables.columns.series import tidy_series

FAULTS = Path(__file__).parent / "faults"


def table(text, **options):
    Path("table.csv").write_text(text, encoding="utf-8")
    return zoo.read_table("table.csv", **options)


def test_each_guess_is_a_sentence():
    labels = pd.Series(["Voss", "Voss ", "Voss", "VOSS", "Tate", "Tate"], index=list("uvwxyz"))
    series, guesses = tidy_series(labels)
    assert series.to_dict() == dict(zip("uvwxyz", ["Voss"] * 4 + ["Tate"] * 2, strict=True))
    assert guesses == ["The series 'Voss ' was merged with 'Voss'.", "The series 'VOSS' was merged with 'Voss'."]
    assert tidy_series(series)[1] == []


@pytest.mark.parametrize("labels", [[3, 3, 1, -1], [1.1, 1.1, 11.0], ["A", "A", None, "B"], []])
def test_tidy_labels_are_left_alone(labels):
    series = pd.Series(labels)
    assert tidy_series(series)[0] is series


def test_two_files_stacked():
    stacked = pd.concat([zoo.read_table(FAULTS / f"stack_{part}.csv") for part in "ab"])
    assert tidy_series(stacked.series)[0].nunique() == 3


def test_ditto_in_any_language():
    with pytest.warns(DataWarning, match=r"同上.*甲 2001 \(6\)"):
        assert zoo.read_table(FAULTS / "ditto_cjk.csv").series.value_counts().tolist() == [6, 6, 6]
    series, guesses = tidy_series(pd.Series(["Kovács", "ua.", "ua.", "Nagy", "ua.", "Tóth", "ua."]))
    assert (series.value_counts(sort=False).tolist(), len(guesses)) == ([3, 2, 2], 1)


@pytest.mark.causes("DataWarning")
def test_a_label_in_the_middle_of_its_series_is_doubted():
    with pytest.raises(zoo.InputError, match="'Hale 1998' seems to be written in the middle"):
        zoo.read_table(FAULTS / "centred_reference.csv", skip_bad_rows=True)
    later = "Author,Beam,d\nHale,H1,300\n,H2,300\n,M1,500\nMoss,M2,500\n,M3,500\n"
    with pytest.raises(zoo.InputError, match=r"'Moss' seems.*row 5"):
        table(later)
    assert table(later, columns={"Author": "series"}).series.tolist() == ["Hale"] * 3 + ["Moss"] * 2


@pytest.mark.causes("DataWarning")
@pytest.mark.parametrize("first", ["Beam", "Author"])
def test_authors_in_rows_of_their_own(first):
    label = "B" if first == "Beam" else ""
    text = f"{first},d,fc\nHale (1998),,\n{label},300,30\n{label},320,31\nLi,,\n{label},500,40\n"
    with pytest.warns(DataWarning, match="headings"):
        assert table(text).series.tolist() == ["Hale (1998)", "Hale (1998)", "Li"]
