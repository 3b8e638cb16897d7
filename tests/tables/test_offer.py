"""A table that fits no family is offered one whole command, which works."""

import shlex
from pathlib import Path

import pytest

WALLS = Path(__file__).parent / "faults" / "custom" / "walls.csv"
QUICK = ["--models", "power_law", "--split", "random", "--no-track"]


def offered(shearzoo, *arguments):
    status, _, errors = shearzoo("compare", *arguments, *QUICK)
    [command] = [shlex.split(line)[1:] for line in errors.splitlines() if line.startswith("  shearzoo ")]
    assert status == 2
    assert shearzoo(*command)[0] == 0
    return [command[command.index(flag) + 1] if flag in command else None for flag in ("--target", "--series")]


def test_the_likely_target_is_offered(shearzoo):
    assert offered(shearzoo, WALLS) == ["Vu", "series"]


def test_the_offer_settles_the_custom_tables_own_doubts_too(shearzoo):
    text = WALLS.read_text().replace("series", "Lab").replace("Vu (kN)", "Peak load (kN)")
    Path("gap.csv").write_text(text + "Series D,900,80,40,0.25,\n")
    assert offered(shearzoo, "gap.csv") == ["Peak load", "Lab"]


def test_beams_without_a_strength_are_not_offered_another_column(shearzoo):
    Path("beams.csv").write_text("b,d,a/d,fc,rho_l\n200,400,3,30,2\n200,450,3,35,1.5\n")
    status, _, errors = shearzoo("compare", "beams.csv")
    assert status == 2
    assert "--target" not in errors


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["connectors.xlsx"], ["Vu", "Ref."]),
        (["corbels.xlsx", "--sheet", "RCCs"], ["Vexp", None]),
        (["corroded_beams.csv"], ["M_max_exp", None]),
        (["frp_beams.xls"], ["Vexp", "Reference"]),
        (["walls.xlsx"], ["v_test", "Paper No"]),
    ],
)
def test_published_tables_are_offered_a_command_that_works(shearzoo, public_folder, arguments, expected):
    assert offered(shearzoo, public_folder / "custom" / arguments[0], *arguments[1:]) == expected


def test_several_sheets_are_listed_and_none_is_guessed(shearzoo, public_folder):
    status, _, errors = shearzoo("compare", public_folder / "custom" / "corbels.xlsx")
    assert status == 2
    assert "RCCs, RCDBs" in errors
    assert "shearzoo compare" not in errors
