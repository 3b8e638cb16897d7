"""Turn whatever a user names as data into one `Dataset`, and find out which tests it shares with others."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from zoo.datasets.dataset import OWN_TABLE, Dataset
from zoo.datasets.named import DATASETS, load_dataset, overlapping
from zoo.datasets.overlaps import sets_sharing, shared_rows
from zoo.datasets.own import of_no_family, require_column, with_numbers, with_own_inputs
from zoo.errors import InputError, suggest
from zoo.families import FAMILIES, family_named
from zoo.families.recognition import may_run_under, outside_notes
from zoo.options import FileOptions, declared, warn_unused
from zoo.quantities.assumed import filled, statement
from zoo.quantities.members import with_derived
from zoo.quantities.table import DESCRIBED
from zoo.tables.dataframes import with_attrs
from zoo.tables.offer import as_custom
from zoo.tables.options import ALL, Options
from zoo.tables.reader import read
from zoo.tables.reading import Reading

OnRead = Callable[[Reading], None]


def as_dataset(
    source: Any,
    family: str | None = None,
    options: Options | None = None,
    on_read: OnRead | None = None,
    also: Sequence[str] = (),
) -> Dataset:
    """Return the data set behind a `Dataset`, a name, a file or a DataFrame, filled by ``options.assume``.

    ``options.features`` are the learners' columns, and ``also`` further ones that must be complete.
    """
    options = options or Options()
    return with_own_inputs(_loaded(source, family, options, on_read, also), options.features, also)


def as_test_set(source: Any, training: Dataset, options: Options, on_read: OnRead | None = None) -> Dataset:
    """Return the data set that models trained on ``training`` are scored on. It must have the same own columns."""
    options = replace(options, features=(), target=options.target or training.glossary.own_target)
    if isinstance(source, Dataset) or (isinstance(source, str) and source in DATASETS):
        options = replace(options, target=None, series=None)
    test = _loaded(source, training.family, options, on_read, training.own_inputs)
    if training.family is None:
        check_alike(training, test)
    return with_numbers(test, [require_column(test.frame, name, test.name) for name in training.own_inputs])


def _loaded(source: Any, family: str | None, options: Options, on_read: OnRead | None, also: Sequence[str]) -> Dataset:
    if isinstance(source, str) and source in DATASETS:
        source = load_dataset(source)
    if isinstance(source, Dataset):
        data = _from_dataset(source, family, options)
    else:
        data = _from_table(source, family, options, on_read, also)
    if family or options.assume:
        data.glossary.require_family("--family" if family else "--assume")
    return data


def as_datasets(
    sources: Sequence[Any], family: str | None, options: Options, on_read: OnRead | None, also: Sequence[str] = ()
) -> list[Dataset]:
    """Return several data sets. A named one among them tells the family of the files."""
    warn_of_unused(sources, options)
    sources = [load_dataset(each) if each in DATASETS else each for each in sources]
    family = family or next((each.family for each in sources if isinstance(each, Dataset)), None)
    return [as_dataset(each, family, options, on_read, also) for each in sources]


def warn_of_unused(sources: Sequence[Any], options: Options) -> None:
    """Warn of the options for reading that none of a command's data needs."""
    sources = [each for each in sources if each is not None]
    tables = [
        each for each in sources if not isinstance(each, Dataset) and not (isinstance(each, str) and each in DATASETS)
    ]
    suffixes = [Path(each).suffix.lower() for each in tables if not isinstance(each, pd.DataFrame)]
    idle = [name for name in declared(FileOptions) if name != "assume" and not tables]
    idle += (
        ["sheet"] if len(suffixes) == sum(suffix in (".csv", ".tsv", ".txt", ".parquet") for suffix in suffixes) else []
    )
    idle += (
        ["encoding"] if len(suffixes) == sum(suffix in (".xlsx", ".xlsm", ".parquet") for suffix in suffixes) else []
    )
    flags = [declared(FileOptions)[name].flag for name in dict.fromkeys(idle) if getattr(options, name)]
    warn_unused(flags, "on a table of this kind" if tables else "on a data set, which is in the zoo's names and units")


def _from_dataset(source: Dataset, family: str | None, options: Options) -> Dataset:
    if options.target not in (None, source.glossary.own_target):
        raise InputError(f"{source.name} has its own target, {source.target}. --target is for a file or a DataFrame.")
    if options.series in source.frame.columns or (options.series and source.groups is None):
        source = replace(source, frame=_with_series(source.frame, options.series, source.name)).with_tidy_series()
    elif options.series and source.name_of(options.series) != "series":
        warn_unused(["--series"], f"on {source.name}, which has its own series and no column {options.series!r}")
    if source.glossary.own_kind:
        return source
    source = under_family(source, family)
    frame, assumed = filled(source.frame, options.assume)
    data = _assuming(replace(source, frame=frame), source.measured, assumed) if assumed else source
    return data if data.overlaps or data.name in DATASETS else _with_overlaps(data)


def under_family(data: Dataset, family: str | None) -> Dataset:
    """Return a data set under the family that was asked for: its own, or a neighbour that its columns allow."""
    if family is None or family == data.family:
        return data
    if not may_run_under(data.frame, data.family_record, family_named(family)):
        raise InputError(
            f"{data.name} is of the family {data.family}, not {family}. To set the family of a file, use --family."
        )
    notes = (*data.notes, *outside_notes(data.frame, FAMILIES[family]))
    return replace(data, family=family, frame=with_derived(data.frame, FAMILIES[family].inputs), notes=notes)


def _with_series(frame: pd.DataFrame, header: str | None, table: str) -> pd.DataFrame:
    if header in (None, "series"):
        return frame
    labels = frame[require_column(frame, header, table)]
    return frame.drop(columns=header).assign(series=labels)


def _from_table(
    source: Any, family: str | None, options: Options, on_read: OnRead | None, also: Sequence[str]
) -> Dataset:
    name, credit = "table", OWN_TABLE
    if isinstance(source, pd.DataFrame):
        options = with_attrs(source, options)
    else:
        path = Path(source)
        name, credit = path.name, f"The user's file {path.name}."
        if not path.exists() and not path.suffix:
            hint = suggest(name, DATASETS)
            raise InputError(
                f"{path} is neither a file nor a data set.{hint} The data sets are: {', '.join(DATASETS)}."
            )
    own = [key for key in (*options.named_features, *also) if not (options.has_family and key in DESCRIBED)]
    try:
        reading = read(source, replace(options, features=[*own, ALL] if options.takes_all else own))
        if on_read:
            on_read(reading)
        data = _of_reading(reading, family, name, credit, options.skip_bad_rows)
    except InputError as error:
        if family or not options.has_family or (offer := as_custom(source, name, options, error)) is error:
            raise
        raise offer from error
    headers = {each.header: known for each in reading.columns if (known := each.name or each.own_name)}
    headers |= {key: reading.resolve(key) for key in own}
    return replace(data, notes=tuple(dict.fromkeys([*reading.cautions, *data.notes])), headers=headers)


def _of_reading(reading: Reading, family: str | None, name: str, credit: str, skip_bad_rows: bool) -> Dataset:
    if reading.target:
        return of_no_family(reading.frame, reading.glossary, name, credit, skip_bad_rows)
    data = replace(Dataset.from_frame(reading.frame, family, name, credit), glossary=reading.glossary)
    return _with_overlaps(_assuming(data, reading.measured, reading.assumed))


def _assuming(data: Dataset, measured: pd.DataFrame, assumed: list[str]) -> Dataset:
    if not assumed:
        return data
    frame = with_derived(data.frame, FAMILIES[data.family].inputs)
    notes = (statement(assumed), *data.notes)
    return replace(data, frame=frame, notes=notes, assumed=(*data.assumed, *assumed), _measured=measured)


def _with_overlaps(data: Dataset) -> Dataset:
    """Record the zoo's data sets whose specimens a table holds."""
    found = sets_sharing(data)
    if not found:
        return data
    overlaps = tuple(sorted({*found, *(other for name in found for other in overlapping(name))}))
    note = f"The table shares specimens with {', '.join(found)}."
    return replace(data, overlaps=overlaps, notes=(*data.notes, note))


def combine(parts: Sequence[Dataset]) -> Dataset:
    """Stack data sets, keeping the inputs that all of them have. A part without series counts as one series."""
    if len(parts) == 1:
        return parts[0]
    shared = [
        name
        for name, family in FAMILIES.items()
        if all(may_run_under(part.frame, part.family_record, family) for part in parts)
    ]
    if shared and len({part.family for part in parts}) > 1:
        parts = [under_family(part, shared[0]) for part in parts]
    first, names = parts[0], [part.name for part in parts]
    for part in parts[1:]:
        check_alike(first, part)
    if len({part.tests for part in parts}) > 1:
        raise InputError("Calculated results and real tests cannot be combined in one data set. Give only one kind.")
    target = first.target if len({part.target for part in parts}) == 1 else "v_norm"
    own = [name for name in first.own_inputs if all(name in part.own_inputs for part in parts)]
    wanted = [
        name for name in (*first.glossary.inputs, *own, target) if any(name in part.frame.columns for part in parts)
    ]
    frames = [with_derived(part.frame, wanted, part.glossary) for part in parts]
    for part, frame in zip(parts, frames, strict=True):
        if target not in frame.columns:
            raise InputError(
                f"{part.name} is missing columns that are needed to calculate {target}, so it cannot be added."
            )
    common = [name for name in wanted if all(name in frame.columns for frame in frames)]
    lost = [name for name in (*wanted, *(name for part in parts for name in part.own_inputs)) if name not in common]
    notes = [note for part in parts for note in part.notes]
    if lost:
        notes.append(f"Columns left out, since not all the tables have them: {', '.join(dict.fromkeys(lost))}.")
    for index, part in enumerate(parts):
        if part.groups is None:
            notes.append(f"{part.name} has no series column, so it counts as one series.")
        for other in parts[:index]:
            if shared_rows(part, other).any():
                notes.append(f"{part.name} and {other.name} share specimens, so cross-validated scores are optimistic.")
    stacked = pd.concat(
        [frame[common].assign(series=frame.get("series", name)) for frame, name in zip(frames, names, strict=True)],
        ignore_index=True,
    )
    overlaps = {name for part in parts for name in (part.name, *part.overlaps)}
    units = {name: unit for part in reversed(parts) for name, unit in part.glossary.units.items()}
    glossary = replace(first.glossary, units=units)
    whole = Dataset(
        " + ".join(names),
        glossary.marked(stacked),
        first.family,
        target,
        " ".join(part.credit for part in parts),
        notes=tuple(dict.fromkeys(notes)),
        overlaps=tuple(sorted(overlaps)),
        tests=first.tests,
        assumed=tuple(dict.fromkeys(text for part in parts for text in part.assumed)),
        glossary=glossary,
        own_inputs=tuple(own),
        headers=first.headers,
        feature_choice=" ".join(f"{part.name}: {part.feature_choice}" for part in parts if part.feature_choice),
    )
    return whole.with_tidy_series()


def check_alike(one: Dataset, other: Dataset) -> None:
    """Refuse two data sets that are of different families, or whose own columns mean different things."""
    if one.family != other.family:
        kinds = [f"{each.name} ({each.family or 'custom table'})" for each in (one, other)]
        raise InputError(f"The data are of different families: {', '.join(kinds)}")
    if one.glossary.own_target != other.glossary.own_target:
        raise InputError(
            f"The target is {one.target} in {one.name}, but {other.target} in {other.name}. Use one header in both."
        )
    one.glossary.check_units(one.name, other.glossary, other.name, [*one.own_inputs, one.target])
