"""Name the columns that stand for themselves: all those of a custom table, or a few beside a family's."""

from collections.abc import Collection

from zoo.errors import InputError
from zoo.expressions.syntax import free_symbol, is_symbol
from zoo.quantities.levels import MOST_LEVELS
from zoo.quantities.table import DESCRIBED, TEXT_COLUMNS
from zoo.quantities.units import find_unit
from zoo.tables.columns.column import Column, find
from zoo.tables.files.numbers import is_number
from zoo.tables.layout.names import column_called, columns_called, short_names, split_unit
from zoo.tables.layout.table import TableLayout
from zoo.tables.options import IGNORE, Options


def name_columns(layout: TableLayout, options: Options, needed: Collection[str]) -> list[Column]:
    """Give every column of a custom table its name and unit label, and mark those in use."""
    if options.assume:
        raise InputError("--assume needs a family, and not a custom table (--target). Add the column to the table.")
    headers = layout.headers
    columns = [Column(text, at) for at, text in enumerate(headers)]
    for column, name in zip(columns, short_names(headers, needed), strict=True):
        if layout.cells[column.position].isna().all() and column.position not in layout.unsaved:
            column.empty, column.remark = True, "empty"
        elif column.header:
            column.own_name = name
        column.label = column.written_unit = _label(column.header, layout.units[column.position])
    for key, name in options.columns.items():
        _rename(columns, columns[column_called(key, headers)], name)
    _choose_series(columns, options.series)
    for key, unit in options.units.items():
        if key in options.derive:
            continue
        column = find(key, columns)
        column.label, column.unit_by_user = unit, True
    for key in (*options.named_features, *filter(None, [options.measured_target])):
        _use(find(key, columns))
    for name in needed:
        # What is absent is left for the model to report, since it may have a default.
        if columns_called(name, headers, letters=False) or name in options.columns.values():
            column = find(name, columns)
            _use(column)
            column.own_name = name if is_symbol(name) else column.own_name
    _tell_apart(columns)
    return columns


def own_names(options: Options, wanted: Collection[str]) -> dict[str, str]:
    """Return those of the user's names for a family's columns that are not ours, but ``wanted`` as inputs."""
    return {key: name for key, name in options.columns.items() if name in wanted and name not in DESCRIBED}


def use_own_columns(columns: list[Column], layout: TableLayout, wanted: Collection[str], options: Options) -> None:
    """Mark those columns of a family's table that are ``wanted`` and are none of our quantities."""
    names = short_names(layout.headers, wanted)
    renamed = {name: key for key, name in own_names(options, wanted).items()}
    for key in wanted:
        is_feature = key in (*options.named_features, *options.looked_at)
        is_there = key in renamed or columns_called(key, layout.headers, letters=False)
        if key in DESCRIBED or not (is_feature or is_there):
            continue  # what a model needs and the table lacks is for the model to report
        column = find(renamed.get(key, key), columns)
        if column.name is None and not column.set_aside and not column.in_use:
            keeps_key = is_symbol(key) and (key in renamed or not is_feature)
            column.own_name = free_symbol(key if keeps_key else names[column.position], (*DESCRIBED, *TEXT_COLUMNS))
            given = [unit for each, unit in options.units.items() if each in (key, column.header, column.own_name)]
            column.label = given[0] if given else _label(column.header, layout.units[column.position])
            column.unit_by_user = bool(given)
            if key in options.named_features or key not in options.looked_at:
                _use(column)


def mark_categories(columns: list[Column], layout: TableLayout, options: Options) -> None:
    """Mark the columns of classes: those that the user calls so, and any feature that holds only a few words."""
    for key in [key for key in options.named_features if not (options.has_family and key in DESCRIBED)]:
        column = find(key, columns)
        cells = layout.cells[column.position].dropna()
        is_word = (not is_number(cell) and str(cell).lower() not in ("true", "false") for cell in cells)
        has_words = key in options.features and all(is_word) and cells.nunique() <= MOST_LEVELS
        column.is_category = column.in_use and (key in (options.categories or ()) or has_words)
    for key in options.categories or ():
        if not find(key, columns).is_category:
            raise InputError(f"{key} is one of the zoo's quantities or labels, so it cannot be a category.")


def _label(header: str, unit_row: str | None) -> str | None:
    label = split_unit(header)[1] or (unit_row or "").strip("()[] ")
    return label if label and find_unit(label) != "-" else None


def _rename(columns: list[Column], column: Column, name: str) -> None:
    if name == IGNORE:
        column.own_name, column.dropped = None, True
        return
    if not is_symbol(name):
        raise InputError(f"{name!r} cannot be a column's name. Use letters, digits and _, and begin with a letter.")
    for other in columns:
        if other.named_by_user and other.own_name == name and other is not column:
            raise InputError(f"{other.header!r} and {column.header!r} cannot both be named {name}.")
    column.own_name, column.named_by_user = name, True


def _choose_series(columns: list[Column], key: str | None) -> None:
    called_so = [column for column in columns if (column.own_name or "").lower() == "series"]
    called_so.sort(key=lambda column: not column.named_by_user)
    if key or called_so:
        column = find(key, columns) if key else called_so[0]
        column.name, column.own_name, column.named_by_user = "series", None, key is not None


def _use(column: Column) -> None:
    if column.name == "series":
        raise InputError(f"{column.header!r} is the series, so it cannot be the target or a feature too.")
    if column.own_name is None or column.empty:
        why = "is empty" if column.empty else "is ignored or has no header"
        raise InputError(f"The column {column.header!r} is needed, but {why}.")
    column.in_use = True


def _tell_apart(columns: list[Column]) -> None:
    """Number the columns that would share a name. The user's choice, and then a column in use, keeps it."""
    taken = ["series"]
    for column in sorted(columns, key=lambda column: (not column.named_by_user, not column.in_use)):
        if column.own_name:
            column.own_name = free_symbol(column.own_name, taken)
            taken.append(column.own_name)
