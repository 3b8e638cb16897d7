"""Decide which of the zoo's quantities each column of a family's table is, and in which unit."""

import re
from collections.abc import Collection, Iterator, Mapping

from zoo.errors import InputError, suggest
from zoo.expressions.syntax import names
from zoo.quantities.derivations import route
from zoo.quantities.table import CORE, ESSENTIAL, QUANTITIES, TEXT_COLUMNS, unit_of
from zoo.quantities.units import UNCLEAR, choices, factor, find_unit, likely_reading, spelt, units_for
from zoo.tables.columns.column import Column, naming, option_key, quantities_of
from zoo.tables.columns.likely import Sizes, likely_meanings
from zoo.tables.doubts import Cause, Doubt, Problems, stop_at
from zoo.tables.layout.headers import AMBIGUOUS, LABELS, WEAK_ALIASES, fold, read_header
from zoo.tables.layout.names import Vocabulary, column_called, columns_called, split_unit
from zoo.tables.layout.rows import is_scaled_unit
from zoo.tables.layout.table import TableLayout
from zoo.tables.options import IGNORE, Options


def assign(layout: TableLayout, options: Options, unread: Collection[str], cautions: list[str]) -> list[Column]:
    """Return how each column of a family's table is read. The quantities in ``unread`` are set aside."""
    given_names = _given_names(layout.headers, options)
    given_units = _given_units(layout.headers, options.units)
    columns = [_column(layout, at, given_names.get(at), given_units.get(at)) for at in range(len(layout.headers))]
    for column in columns:
        meanings = AMBIGUOUS[column.ambiguity][1] if column.ambiguity else [column.name]
        if all(name in unread for name in meanings):
            column.name, column.ambiguity, column.set_aside = None, None, True
    sizes = Sizes(layout.cells, columns, options.decimal)
    doubts = [*_settle_rivals(columns, cautions), *_settle_ambiguities(columns, sizes)]
    if not doubts:
        _refuse_stray_units(columns, options.units, [*unread, *options.derive])
    for name, column in quantities_of(columns).items():
        doubts += _settle_unit(column, options.units.get(name) or given_units.get(column.position), columns, sizes)
    stop_at(doubts)
    return columns


def _given_names(headers: list[str], options: Options) -> dict[int, str]:
    """Return the names that the user gives, by position."""
    ours = [*QUANTITIES, *TEXT_COLUMNS, IGNORE]
    given: dict[int, str] = {}
    for key, name in options.columns.items():
        if name not in ours:
            hint = suggest(str(name), ours)
            raise InputError(f"{name!r} is not one of the zoo's column names.{hint} They are: {', '.join(ours)}.")
        positions = columns_called(key, headers) if name == IGNORE else []
        given |= dict.fromkeys(positions or [column_called(key, headers)], name)
    if options.series:
        given = {at: name for at, name in given.items() if name != "series"}
        given[column_called(options.series, headers, letters=False)] = "series"
    return given


def _given_units(headers: list[str], units: Mapping[str, str]) -> dict[int, str]:
    """Return the units that the user gives by a column's header or letter, by position."""
    given: dict[int, str] = {}
    for key, unit in units.items():
        if key in QUANTITIES:
            positions = [at for at, text in enumerate(headers) if key in (text, read_header(text).stem)]
        else:
            positions = columns_called(key, headers)
        given |= dict.fromkeys(positions, unit)
    return given


def _column(layout: TableLayout, position: int, given_name: str | None, given_unit: str | None) -> Column:
    text, in_unit_row = layout.headers[position], layout.units[position]
    header = read_header(text, given_unit or in_unit_row)
    in_header = header.unit if header.known else header.unit or split_unit(text)[1]
    column = Column(text, position, written_unit=in_header or in_unit_row, named_by_user=given_name is not None)
    if in_header and in_unit_row and find_unit(in_unit_row) not in (find_unit(in_header), "-"):
        column.written_unit = f"{in_header} and {in_unit_row}"
    if layout.cells[position].isna().all() and position not in layout.unsaved:
        column.empty, column.remark = True, "empty"
    elif given_name is None:
        column.name, column.ambiguity = header.name, header.ambiguity
    elif given_name != IGNORE:
        column.name = given_name
    return column


def _settle_rivals(columns: list[Column], cautions: list[str]) -> Iterator[Doubt]:
    """Where columns claim one name, let the user's choice, our exact name or the best label win, and else ask."""
    for name in dict.fromkeys(column.name for column in columns if column.name):
        rivals = sorted((column for column in columns if column.name == name), key=_precedence)
        best = rivals[0]
        equals = [column for column in rivals if column.named_by_user == best.named_by_user]
        if not best.named_by_user:
            equals = [best] if name in TEXT_COLUMNS else [column for column in equals if not _is_weak(column)]
        if len(equals) > 1 and not best.named_by_user and _exactness(best) > _exactness(equals[1]):
            others = " and ".join(repr(column.header) for column in equals[1:])
            cautions.append(
                f"{best.header!r} was read as {name}, although {others} could be that too. To choose, use "
                f'--column "{option_key(equals[1], columns)}={name}" or --column "{option_key(best, columns)}={name}".'
            )
        elif len(equals) > 1:
            both = " and ".join(repr(column.header) for column in equals)
            ways = " or ".join(f'--column "{option_key(column, columns)}={name}"' for column in equals)
            remedy = None if best.named_by_user else naming(best, name, columns)
            yield Doubt(Cause.COLUMNS, f"{both} are both {name}. Choose one: {ways}.", remedy)
        for column in rivals[1:]:
            column.name, column.remark = None, f"not used: {best.header!r} is {name}"


def _is_weak(column: Column) -> bool:
    return fold(read_header(column.header).stem) in WEAK_ALIASES


def _exactness(column: Column) -> int:
    """Return 2 if the header is our name for the column, 1 if it is so but for a unit, and else 0."""
    return (column.header == column.name) + (read_header(column.header).stem == column.name)


def _precedence(column: Column) -> tuple[bool, int, bool, int]:
    """Rank the user's choice first, then our own name, then the labels' aliases in their order."""
    name, key = str(column.name), fold(read_header(column.header).stem)
    order = LABELS[name].split() if name in TEXT_COLUMNS else [fold(name)]
    return (
        not column.named_by_user,
        -_exactness(column),
        _is_weak(column),
        order.index(key) if key in order else len(order),
    )


def _settle_ambiguities(columns: list[Column], sizes: Sizes) -> Iterator[Doubt]:
    known = {column.name for column in columns}
    taken = set(known)
    # Where the whole header is in capitals, case says nothing, and D beside H is the effective depth.
    stems = [read_header(column.header).stem for column in columns]
    capitals = "H" in stems and "".join(stems).isupper()
    for column in columns:
        if capitals and column.ambiguity in ("A", "D") and column.ambiguity.lower() not in known:
            column.name, column.ambiguity = column.ambiguity.lower(), None
        if not column.ambiguity:
            continue
        meaning, candidates = AMBIGUOUS[column.ambiguity]
        column.remark = f"not used: it is {meaning}"
        is_area = re.search(r"(?i)(m|in)\.?\^?[2²]\W*$", column.written_unit or "") and candidates == ("a",)
        is_needed = not known.intersection(candidates) or ("d" in candidates and "d" not in known)
        if is_needed and not is_area:
            likeliest = _likeliest_meaning(column, [name for name in candidates if name not in taken], columns, sizes)
            taken.add(likeliest)
            ways = " or ".join(f'--column "{option_key(column, columns)}={name}"' for name in (*candidates, IGNORE))
            text = f"{column.header!r} is ambiguous: it is {meaning}. Say which: {ways}."
            yield Doubt(Cause.COLUMNS, text, naming(column, likeliest, columns))


def _likeliest_meaning(column: Column, candidates: list[str], columns: list[Column], sizes: Sizes) -> str:
    if "a" in candidates:
        # Beside a span ratio or the stirrups' spacing, it is their area.
        others = {each.name or read_header(each.header).name for each in columns}
        return IGNORE if others & {"a_d", "a_h", "tie_spacing"} else "a"
    if "d" in candidates:
        return "d"
    if "V" in candidates:
        return min(candidates, key=lambda name: sizes.misfit(column, unit_of(name), name))
    return candidates[0] if candidates else IGNORE


def _refuse_stray_units(columns: list[Column], units: Mapping[str, str], unread: Collection[str]) -> None:
    headers = [column.header for column in columns]
    known = [*quantities_of(columns), *unread]
    for key in units:
        is_header = any(key in (text, read_header(text).stem) for text in headers)
        if key not in known and not is_header and (key in QUANTITIES or not columns_called(key, headers)):
            hint = suggest(key, [*quantities_of(columns), *headers])
            raise InputError(f"A unit is given for {key!r}, but no column has that name.{hint}")


def _settle_unit(column: Column, given: str | None, columns: list[Column], sizes: Sizes) -> Iterator[Doubt]:
    name, text = str(column.name), given or column.written_unit
    unit, column.unit_by_user = find_unit(text), given is not None
    fix = f"Give it with --unit {name}=UNIT"
    if is_scaled_unit(text):
        yield Doubt(Cause.UNITS, f"{column.header!r} is in {text!r}. Multiply its numbers out, and give a plain unit.")
    elif text and unit in (None, UNCLEAR):
        usual = likely_reading(text)
        remedy = Options(units={name: spelt(str(usual))}) if usual in units_for(name) else sizes.remedy(column)
        doubt = f"The unit {text!r} of {column.header!r} is unknown or unclear. {fix}: {choices(name)}."
        yield Doubt(Cause.UNITS, doubt, remedy)
    elif unit and (given or unit != "-"):  # a dash does not tell percent from fraction
        try:
            factor(name, unit)
            column.unit = unit
        except InputError as error:
            remedy = sizes.remedy(column) if name in ESSENTIAL else naming(column, IGNORE, columns)
            yield Doubt(Cause.UNITS, f"{column.header!r}: {error} {fix}, or rename the column with --column.", remedy)


def require_a_quantity(headers: list[str], vocabulary: Vocabulary) -> None:
    """Stop at a family's table in which no header names a column of numbers, and offer their likely meanings."""
    if not vocabulary.has_family or vocabulary.numeric(headers, []):
        return
    columns = [Column(text, at) for at, text in enumerate(headers)]
    unknown = ", ".join(repr(text[:30]) for text in headers[:30] if text and not vocabulary.knows(text))
    lead = "No header names a known quantity" if vocabulary.score(headers) else "No known header was found"
    text = f"{lead}. These are unknown: {unknown}. Say what each holds with --column HEADER=NAME."
    remedy = Options()
    for name, column in likely_meanings(columns, ()).items():
        text += f"\n{column.header!r} may be {name}."
        remedy = remedy.with_defaults(naming(column, name, columns))
    if not remedy.columns:
        text += " For a custom table, such as tests of walls, name the test result with --target."
    stop_at([Doubt(Cause.COLUMNS, text, remedy)])


def doubt_unknown_headers(
    columns: list[Column], derived: Collection[str], needed: Collection[str] | None, findings: Problems
) -> None:
    """Offer a meaning for those unknown headers that seem to hold what the table lacks.

    Where nothing is ``needed`` by name, one such header is only a caution.
    """
    known = {*quantities_of(columns), *derived}
    guesses = likely_meanings(columns, known)
    lacking = set()
    for name in CORE if needed is None else needed:
        if route(name, known) is None:
            rules = route(name, known | set(guesses)) or []
            lacking |= {name, *(source for rule in rules for source in names(rule.text))}
    doubts = []
    for name, column in guesses.items():
        if name in lacking:
            meaning = "the shear force, which is not always the load" if name == "V" else QUANTITIES[name].meaning
            option = f'--column "{option_key(column, columns)}={name}"'
            text = f"The header {column.header!r} is unknown. If it is {name} ({meaning}), say so: {option}."
            doubts.append(Doubt(Cause.COLUMNS, text, naming(column, name, columns)))
    if needed is None and len(doubts) == 1:
        findings.cautions.append(doubts[0].text)
    else:
        stop_at(doubts)
