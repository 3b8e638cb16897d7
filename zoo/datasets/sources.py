"""Turn whatever a user names as data into one `Dataset`, and find out which tests it shares with others."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from zoo.datasets.dataset import OWN_TABLE, Dataset
from zoo.datasets.joining import check_alike, under_family
from zoo.datasets.named import DATASETS, load_dataset, overlapping
from zoo.datasets.overlaps import sets_sharing
from zoo.datasets.own import of_no_family, require_column, with_numbers, with_own_inputs
from zoo.datasets.series import with_inferred_series
from zoo.errors import AssumptionWarning, DataWarning, InputError, Remark, suggest
from zoo.families import FAMILIES
from zoo.options import CheckOptions, FileOptions, declared, takes, warn_unused
from zoo.quantities.assumed import filled, statement
from zoo.quantities.members import with_derived
from zoo.quantities.table import DESCRIBED
from zoo.tables.dataframes import as_result, with_attrs
from zoo.tables.offer import as_custom
from zoo.tables.options import ALL, AUTO, Options
from zoo.tables.reader import read
from zoo.tables.reading import Reading
from zoo.utils.files import PathLike

OnRead = Callable[[Reading], None]


@takes(*declared(CheckOptions).values())
def read_table(
    path: PathLike | pd.DataFrame,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Read CSV, text, xlsx, xls, Parquet or a DataFrame into the zoo's names and units.

    Columns that are not the zoo's are kept as they are. ``frame.attrs["account"]`` says how each was read. For a
    custom table, ``frame.attrs`` also holds the target's name as ``"target"``, and the headers' units as ``"units"``.

    Parameters
    ----------
    {options}
    """
    given = Options(columns=columns or {}, units=units or {}, **options)
    reading = read(path, given)
    if reading.infers_series:
        inferred = as_dataset(path, options=given)
        reading.frame = reading.frame.drop(columns="series", errors="ignore").join(inferred.frame.filter(["series"]))
        reading.cautions += [note for note in inferred.notes if "inferred" in note]
    if reading.assumed:
        warnings.warn(statement(reading.assumed), AssumptionWarning, stacklevel=3)
    for caution in (*reading.shaping.left_out, *reading.cautions):
        warnings.warn(caution, DataWarning, stacklevel=3)
    frame = as_result(reading)
    return frame if isinstance(path, pd.DataFrame) else frame.reset_index(drop=True)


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
    data = with_own_inputs(_loaded(source, family, options, on_read, also), options.features, also)
    return with_inferred_series(data) if data.series_inferred and options.series == AUTO else data


def as_test_set(source: Any, training: Dataset, options: Options, on_read: OnRead | None = None) -> Dataset:
    """Return the data set that models trained on ``training`` are scored on. It must have the same own columns."""
    options = replace(options, features=(), target=options.target or training.glossary.own_target)
    levels = training.glossary.levels or {}
    options = replace(
        options, levels=levels, categories=list(levels), series=None if training.series_inferred else options.series
    )
    if isinstance(source, Dataset) or (isinstance(source, str) and source in DATASETS):
        options = replace(options, target=None, series=None)
    test = _loaded(
        source,
        training.family,
        options,
        on_read,
        [each for each in training.own_inputs if each not in (training.glossary.derived or {})],
    )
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
    if options.derive or options.where or options.categories or options.predicted:
        shaping = {key: vars(options)[key] for key in ("derive", "where", "categories", "predicted", "features")}
        shaped = _from_table(source.frame, source.family, Options(**shaping, levels=options.levels), None, ())
        kept = {key: vars(shaped)[key] for key in ("frame", "glossary", "left_out", "predicted")}
        notes = (*shaped.left_out, *source.notes, *(note for note in shaped.notes if "test result" in note))
        source = replace(source, **kept, notes=notes, _measured=source.measured.loc[shaped.frame.index])
    if options.series == AUTO and AUTO not in source.frame:
        source = replace(source, series_inferred=True)
    elif options.series in source.frame.columns or (options.series and source.groups is None):
        source = replace(source, frame=_with_series(source.frame, options.series, source.name)).with_tidy_series()
    elif options.series and source.name_of(options.series) != "series":
        warn_unused(["--series"], f"on {source.name}, which has its own series and no column {options.series!r}")
    if source.glossary.own_kind:
        return source
    source = under_family(source, family)
    frame, assumed = filled(source.frame, options.assume)
    data = _assuming(replace(source, frame=frame), source.measured, assumed) if assumed else source
    return data if data.overlaps or data.name in DATASETS else _with_overlaps(data)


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
    own = [key for key in (*options.features, *also) if key != ALL and not (options.has_family and key in DESCRIBED)]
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
    left_out = tuple(reading.shaping.left_out)
    return replace(
        data,
        notes=tuple(dict.fromkeys([*left_out, *map(Remark, reading.cautions), *data.notes])),
        headers=headers,
        series_inferred=reading.infers_series,
        left_out=left_out,
        predicted=reading.shaping.predicted,
    )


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
    note = Remark(f"The table shares specimens with {', '.join(found)}.")
    return replace(data, overlaps=overlaps, notes=(*data.notes, note))
