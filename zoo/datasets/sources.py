"""Turn whatever a user names as data into one `Dataset`, and find out which tests it shares with others."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from zoo.datasets.dataset import Dataset
from zoo.datasets.named import DATASETS, load_dataset, overlapping
from zoo.datasets.overlaps import sets_sharing, shared_rows
from zoo.errors import InputError, suggest
from zoo.families import FAMILIES
from zoo.quantities.assumed import filled, statement
from zoo.quantities.members import with_derived
from zoo.quantities.table import INPUTS
from zoo.tables.reader import Options, Reading, read


def as_dataset(
    source: Any,
    family: str | None = None,
    options: Options | None = None,
    on_read: Callable[[Reading], None] | None = None,
) -> Dataset:
    """Return the data set behind a `Dataset`, a name, a file or a DataFrame, filled by ``options.assume``."""
    options = options or Options()
    if isinstance(source, str) and source in DATASETS:
        source = load_dataset(source)
    if isinstance(source, Dataset):
        if family not in (None, source.family):
            raise InputError(f"{source.name} is of the family {source.family}, not {family}.")
        frame, assumed = filled(source.frame, options.assume)
        data = _assuming(replace(source, frame=frame), source.measured, assumed) if assumed else source
        return data if data.overlaps or data.name in DATASETS else _with_overlaps(data)
    if isinstance(source, pd.DataFrame):
        frame, assumed = filled(source, options.assume)
        return _with_overlaps(_assuming(Dataset.from_frame(frame, family), source, assumed))
    path = Path(source)
    if not path.exists() and not path.suffix:
        hint = suggest(path.name, DATASETS)
        raise InputError(f"{source} is neither a file nor a data set.{hint} The data sets: {', '.join(DATASETS)}.")
    reading = read(path, options)
    if on_read:
        on_read(reading)
    data = Dataset.from_frame(reading.frame, family, path.name, f"The user's file {path.name}.")
    return _with_overlaps(_assuming(replace(data, notes=tuple(reading.cautions)), reading.measured, reading.assumed))


def _assuming(data: Dataset, measured: pd.DataFrame, assumed: list[str]) -> Dataset:
    if not assumed:
        return data
    frame = with_derived(data.frame, FAMILIES[data.family].inputs)
    notes = (statement(assumed), *data.notes)
    return replace(data, frame=frame, notes=notes, assumed=(*data.assumed, *assumed), _measured=measured)


def as_datasets(
    sources: Sequence[str], family: str | None, options: Options, on_read: Callable[[Reading], None]
) -> list[Dataset]:
    """Return several data sets. A named one among them tells the family of the files."""
    family = family or next((DATASETS[each].family for each in sources if each in DATASETS), None)
    return [as_dataset(each, family, options, on_read) for each in sources]


def _with_overlaps(data: Dataset) -> Dataset:
    """Record the zoo's data sets whose specimens a table holds."""
    found = sets_sharing(data)
    if not found:
        return data
    overlaps = tuple(sorted({*found, *(other for name in found for other in overlapping(name))}))
    return replace(data, overlaps=overlaps, notes=(*data.notes, f"It shares specimens with {', '.join(found)}."))


def combine(parts: Sequence[Dataset]) -> Dataset:
    """Stack data sets, keeping the inputs that all of them have. A part without series counts as one series."""
    first, names = parts[0], [part.name for part in parts]
    if len(parts) == 1:
        return first
    if len({part.family for part in parts}) > 1:
        raise InputError("The data are of different families: " + ", ".join(f"{p.name} ({p.family})" for p in parts))
    if len({part.tests for part in parts}) > 1:
        raise InputError("Calculated results cannot be mixed into a score on tests.")
    target = first.target if len({part.target for part in parts}) == 1 else "v_norm"
    wanted = [name for name in (*INPUTS, target) if any(name in part.frame.columns for part in parts)]
    frames = [with_derived(part.frame, wanted) for part in parts]
    for part, frame in zip(parts, frames, strict=True):
        if target not in frame.columns:
            raise InputError(f"{part.name} lacks the columns that {target} follows from, so it cannot be added.")
    common = [name for name in wanted if all(name in frame.columns for frame in frames)]
    lost = [name for name in wanted if name not in common]
    notes = [note for part in parts for note in part.notes]
    if lost:
        notes.append(f"Left out, since not all the data have them: {', '.join(lost)}.")
    for index, part in enumerate(parts):
        if part.groups is None:
            notes.append(f"{part.name} has no series column, so it counts as one series.")
        for other in parts[:index]:
            if shared_rows(part, other).any():
                notes.append(f"{part.name} and {other.name} share specimens, which flatters cross-validated scores.")
    stacked = pd.concat(
        [frame[common].assign(series=frame.get("series", name)) for frame, name in zip(frames, names, strict=True)],
        ignore_index=True,
    )
    overlaps = {name for part in parts for name in (part.name, *part.overlaps)}
    credit = " ".join(part.credit for part in parts)
    return Dataset(
        " + ".join(names),
        stacked,
        first.family,
        target,
        credit,
        notes=tuple(dict.fromkeys(notes)),
        overlaps=tuple(sorted(overlaps)),
        tests=first.tests,
        assumed=tuple(dict.fromkeys(text for part in parts for text in part.assumed)),
    )
