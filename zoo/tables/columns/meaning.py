"""Doubts about what a family's columns mean: notes that redefine one, and unread columns that change the family."""

import re
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from zoo.quantities.table import QUANTITIES
from zoo.tables.columns.column import Column, naming, option_key, quantities_of
from zoo.tables.doubts import Cause, Doubt
from zoo.tables.files.numbers import column_numbers
from zoo.tables.layout.headers import fold, read_header
from zoo.tables.layout.names import split_unit
from zoo.tables.layout.notes import Note
from zoo.tables.layout.table import TableLayout
from zoo.tables.options import IGNORE

_CUBE, _CYLINDER = r"\bcub(e|es|ic|o)\b|würfel|立方", r"cylind|zylind|圆柱"
_CONVERTED = r"convert|equivalent|0[.,][78]"
# For a quantity: the words of a note that make it something else, those that undo them, what it is then, and its name.
_REDEFINED = {
    "fc": (_CUBE, f"{_CYLINDER}|{_CONVERTED}", "a cube strength", "fcu"),
    "fcu": (_CYLINDER, f"{_CUBE}|{_CONVERTED}", "a cylinder strength", "fc"),
    "V": (
        r"(total|applied|jack|machine) (\w+ )?load|both supports|\b2 ?V",
        r"half|/ ?2|0[.,]5",
        "the total load",
        None,
    ),
    "d": (r"(overall|total) (depth|height)", r"effective|0[.,][89]|cover", "the overall depth", "h"),
}
# The words by which a note speaks of a quantity without its symbol.
_CALLED = {"fc": "strength|festigkeit|强度", "fcu": "strength|festigkeit|强度"}
_SCALE = re.compile(
    r"(?i)(?<![\d\s]) *(?<![\d.])[×x*] *10+(?![\d.]| *mm)|(multiplied|divided|scaled) by|in (thousands|hundreds)"
)

# For an amount whose absence means that there is none: the quantities that tell it, those that hint at it, and the
# headers, once folded, that may be it.
_AMOUNTS = {
    "rho_v": (
        ("rho_v", "web_index"),
        ("fyv",),
        r"^(rho|omega|ω)(?!(l|c|f|h|sh|sl|sc|b|max|min|eff|ten|.*comp))|^(pw|pv|pt|asv|asw|psw|psv)\b"
        r"|stirrup|\blinks?|hoop|^ties?|transv|(web|shear)(reinf|steel)|bügel|箍",
    ),
    "fiber_volume": (
        ("fiber_volume", "fiber_factor"),
        ("fiber_length", "fiber_diameter"),
        r"fiber.*(content|vol|dos|ratio)|^dosage",
    ),
}


def doubt_redefined(notes: Sequence[Note], checked: Sequence[Column], columns: Sequence[Column]) -> Iterator[Doubt]:
    """Doubt a column of which a note says that it is another quantity, or that its numbers are scaled."""
    for column in [column for column in checked if column.is_quantity]:
        words, undone, what, other = _REDEFINED.get(column.key, ("$^", "", "", None))
        for note in notes:
            for clause in [each for each in re.split(r";|\. ", note.text) if _speaks_of(each, note, column)]:
                says, key = f"The file says {clause.strip()[:60]!r} ({note.place})", option_key(column, columns)
                is_other = re.search(f"(?i){words}", clause) and not re.search(f"(?i){undone}", note.text)
                if is_other and not column.named_by_user and other not in quantities_of(columns):
                    can_rename = other and not note.some_rows
                    fix = f'add --column "{key}={other}"' if can_rename else "correct the numbers"
                    confirm = f'confirm with --column "{key}={column.key}"'
                    text = f"{says}. If {column.header!r} is {what}, {fix}. If not, {confirm}."
                    yield Doubt(Cause.COLUMNS, text, naming(column, str(other), columns) if can_rename else None)
                elif _SCALE.search(clause) and not column.unit_by_user:
                    fix = f"Give the unit of its numbers as they stand with --unit {column.key}=UNIT, or correct them."
                    yield Doubt(Cause.UNITS, f"{says}, so {column.header!r} may be scaled. {fix}")


def _speaks_of(clause: str, note: Note, column: Column) -> bool:
    """Whether a clause names a column, stands over it or is attached to it, or shares its header's footnote mark."""
    stem = read_header(column.header).stem
    mark = re.search(r"[*†‡]+", column.header)
    named = {fold(word) for word in re.split(r"[\s,:=()×]+", clause) if word[:1] == stem[:1] or len(word) > 1}
    is_over = column.position in note.covers and (note.covers[0] > 0 or note.only_covered) and len(note.covers) <= 3
    return bool(
        (fold(stem) in named and stem != "a")
        or is_over
        or note.subject in (column.header, stem)
        or (mark and note.text.startswith(mark[0]))
        or re.search(f"(?i){_CALLED.get(column.key, '$^')}", clause)
    )


def doubt_unread_amounts(layout: TableLayout, columns: Sequence[Column], assumed: Collection[str]) -> Iterator[Doubt]:
    """Doubt a table that seems to have stirrups or fibres but gives no amount, since it would count as having none."""
    known = {*quantities_of(columns), *assumed}
    for amount, (telling, hinting, pattern) in _AMOUNTS.items():
        if known.intersection(telling) or any(column.header == "web_stress_v" for column in columns):
            continue
        for column in [column for column in columns if not column.named_by_user and not column.in_use]:
            stem = fold(split_unit(column.header)[0])
            is_unknown = column.name is None and not column.set_aside and "'" not in column.header.replace("′", "'")
            if not (column.name in hinting or (is_unknown and re.search(pattern, stem))):
                continue
            if np.nan_to_num(column_numbers(layout.cells[column.position], ".")).any():
                key, meaning = option_key(column, columns), QUANTITIES[amount].meaning
                is_it = is_unknown and bool(re.search("^(rho|p[stvw])|ratio|vol|率", stem))
                fix = (
                    f'If this is it, add --column "{key}={amount}"'
                    if is_it
                    else f"Add it, or use --assume {amount}=VALUE"
                )
                text = (
                    f"The table has {column.header!r}, but no {amount} ({meaning}), so its members would count as "
                    f'having none. {fix}. If they have none, add --column "{key}={IGNORE}".'
                )
                yield Doubt(Cause.COLUMNS, text, naming(column, amount, columns) if is_it else None)
                break
