"""Stack data sets, and refuse those whose columns mean different things."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from zoo.datasets.dataset import Dataset
from zoo.datasets.overlaps import shared_rows
from zoo.errors import InputError
from zoo.expressions.syntax import names as names_in
from zoo.families import FAMILIES, family_named
from zoo.families.recognition import may_run_under, outside_notes
from zoo.quantities.members import with_derived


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
    sources = [name for text in (first.glossary.derived or {}).values() for name in names_in(text)]
    wanted = [
        name
        for name in dict.fromkeys([*first.glossary.inputs, *own, *sources, target])
        if any(name in part.frame.columns for part in parts)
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
        series_inferred=any(part.series_inferred for part in parts),
        left_out=tuple(text for part in parts for text in part.left_out),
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
    if (one.glossary.levels or {}) != (other.glossary.levels or {}):
        raise InputError(f"The categories of {one.name} and {other.name} have different levels. Join them in one file.")
    one.glossary.check_units(one.name, other.glossary, other.name, [*one.own_inputs, one.target])
