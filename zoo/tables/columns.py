"""Decide which of a file's columns is which quantity, and in what unit."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from zoo.errors import InputError, suggest
from zoo.quantities.table import QUANTITIES, TEXT_COLUMNS, unit_of
from zoo.tables.headers import ALIASES, AMBIGUOUS, fold, read_header
from zoo.tables.layout import Layout
from zoo.tables.naming import column_called, columns_called
from zoo.tables.options import IGNORE, Options
from zoo.tables.units import UNCLEAR, choices, factor, find_unit, kind_of, mentioned_units

NOT_KEPT = "ignored"


@dataclass
class Column:
    """A column of the file, with our name and its stated unit if it has them."""

    header: str
    name: str | None
    unit: str | None = None
    written_unit: str | None = None
    by_user: bool = False
    confirmed: bool = False
    doubt: str | None = None
    remark: str = "not used"
    set_aside: bool = False
    position: int = 0
    own_name: str | None = None
    label: str | None = None
    in_use: bool = False


def unit_option(names: Collection[str], unit: str) -> str:
    """Spell out the option that sets units, for the command line and for Python."""
    pairs = ", ".join(f'"{name}": "{unit}"' for name in names)
    return f"{' '.join(f'--unit {name}={unit}' for name in names)} (units={{{pairs}}} in Python)"


def assign(layout: Layout, options: Options, unused: Collection[str] = ()) -> list[Column]:
    """Return an assignment for each column, or raise an error that lists all that is in doubt.

    Quantities in ``unused`` are left unread.
    """
    ours = [*QUANTITIES, *TEXT_COLUMNS, IGNORE]
    stems = [read_header(text).stem for text in layout.headers]
    units = options.units
    chosen: dict[int, str] = {}
    for theirs, name in options.columns.items():
        if name not in ours:
            raise InputError(
                f"{name!r} is not one of our columns.{suggest(str(name), ours)} They are: {', '.join(ours)}."
            )
        column_called(theirs, layout.headers)
        chosen |= dict.fromkeys(columns_called(theirs, layout.headers), name)
    if options.series:
        chosen = {at: name for at, name in chosen.items() if name != "series"}
        chosen[column_called(options.series, layout.headers)] = "series"

    found = []
    for index, (text, stem, below) in enumerate(zip(layout.headers, stems, layout.units, strict=True)):
        header = read_header(text, units.get(text) or units.get(stem) or below)
        mapped = chosen.get(index)
        each = Column(text, mapped or header.name, written_unit=header.unit, by_user=mapped is not None, position=index)
        each.doubt = None if mapped else header.doubt
        if below and header.unit and find_unit(below) not in (find_unit(header.unit), "-"):
            each.written_unit = f"{header.unit} and {below}"
        each.written_unit = each.written_unit or below
        if layout.cells[index].isna().all():
            each.name, each.doubt, each.remark = None, None, "empty"
        if each.name in (IGNORE, *unused) or (each.doubt and set(AMBIGUOUS[each.doubt][1]) <= set(unused)):
            each.set_aside = each.name != IGNORE
            each.name, each.doubt = None, None
        found.append(each)
    problems = [*_settle_rivals(found), *_settle_doubts(found), *_settle_units(found, stems, units, unused)]
    problems += _unheeded_units(found, layout.remarks)
    if problems:
        raise InputError("\n".join(problems))
    return found


def _settle_rivals(found: list[Column]) -> list[str]:
    """Let the user's choice, or the best label, win where columns claim one name; else report them."""
    problems = []
    for name in dict.fromkeys(each.name for each in found if each.name):
        rivals = [each for each in found if each.name == name]
        winners = [each for each in rivals if each.by_user] or rivals
        if name in TEXT_COLUMNS and not winners[0].by_user:
            order = ALIASES[name].split()
            winners = [min(rivals, key=lambda each: (*order, key := fold(read_header(each.header).stem)).index(key))]
        if len(winners) > 1:
            headers = " and ".join(repr(each.header) for each in winners)
            fix = f'Choose with --column "{winners[0].header}={name}" (columns= in Python)'
            same = len({each.header for each in winners}) == 1
            problems.append(f"{headers} are both {name}. {'Rename or remove one' if same else fix}.")
        for each in rivals:
            if each is not winners[0]:
                each.name, each.remark = None, f"not used: {winners[0].header!r} is {name}"
    return problems


def _settle_doubts(found: list[Column]) -> list[str]:
    names, problems = {each.name for each in found}, []
    # Where the whole header is in capitals, case says nothing, and D beside H is the effective depth.
    stems = [read_header(each.header).stem for each in found]
    capitals = "H" in stems and "".join(stems).isupper()
    for each in found:
        if capitals and each.doubt in ("A", "D") and each.doubt.lower() not in names:
            each.name, each.doubt = each.doubt.lower(), None
        if each.doubt:
            meaning, candidates = AMBIGUOUS[each.doubt]
            each.remark = f"not used: it is {meaning}"
            if not names.intersection(candidates) or ("d" in candidates and "d" not in names):
                options = " or ".join(f'--column "{each.header}={name}"' for name in (*candidates, IGNORE))
                problems.append(f"{each.header!r} is {meaning}. Say which: {options} (columns= in Python).")
    return problems


def _settle_units(
    found: list[Column], stems: list[str], units: Mapping[str, str], unused: Collection[str]
) -> list[str]:
    numeric = [(each, stem, each.name) for each, stem in zip(found, stems, strict=True) if each.name in QUANTITIES]
    keys = [key for each, stem in zip(found, stems, strict=True) for key in (each.name, each.header, stem) if key]
    problems = [
        f"A unit is given for {key!r}, but no column is read as that.{suggest(key, keys)}"
        for key in units
        if key not in (*keys, *unused) and not any(each.doubt for each in found)
    ]
    for each, stem, name in numeric:
        given = units.get(name) or units.get(each.header) or units.get(stem)
        text = given or each.written_unit
        each.unit, each.confirmed = find_unit(text), given is not None
        fix = f"Give it with --unit {name}=UNIT (units= in Python)"
        if text and each.unit in (None, UNCLEAR):
            problems.append(f"The unit {text!r} of {each.header!r} is unknown or unclear. {fix}: {choices(name)}.")
        elif each.unit == "-" and not given:
            each.unit = None  # a dash does not tell percent from fraction
        elif each.unit:
            try:
                factor(name, each.unit)
            except InputError as error:
                problems.append(f"{each.header!r}: {error} {fix}, or rename the column with --column.")
    return problems


def _unheeded_units(found: list[Column], remarks: list[str]) -> list[str]:
    """Report columns without a unit, where a title or a footnote names another than ours for their kind."""
    problems = []
    for remark in remarks:
        named = mentioned_units(remark)
        for unit in sorted(named):
            own = "%" if unit == "permille" else kind_of(unit)
            bare = [each.name for each in found if each.name and unit_of(each.name) == own and not each.unit]
            if bare and own not in named:
                fix = f"Give {unit_option(bare, unit.replace('**', ''))}, or the units that they are in."
                problems.append(f"The file says {remark[:60]!r}, but {', '.join(bare)} has no unit of its own. {fix}")
    return problems
