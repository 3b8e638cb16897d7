"""Run every contender on the same folds."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from zoo.base.foreign import own_parts
from zoo.base.series import series_codes
from zoo.datasets.dataset import Dataset
from zoo.datasets.joining import check_alike
from zoo.errors import InputError, Remark
from zoo.evaluation.choices import asked_for
from zoo.evaluation.contenders import Contender, line_up
from zoo.evaluation.exposure import Exposure, exposures
from zoo.evaluation.folds import Fold, FoldOutcome, Part, Parts, Rows
from zoo.evaluation.handover import run_folds
from zoo.evaluation.inputs import Inputs
from zoo.evaluation.intervals import add_intervals
from zoo.evaluation.jobs import default_jobs
from zoo.evaluation.ranking import ON_TRAINING, leaderboard
from zoo.evaluation.result import FEWER_INPUTS, Comparison
from zoo.evaluation.settings import ComparisonSettings
from zoo.evaluation.splits import Split, plan_splits
from zoo.families.recognition import outside_notes
from zoo.learners import LEARNERS
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import checked_table, with_derived
from zoo.quantities.results import WHY_INVALID
from zoo.quantities.table import TEXT_COLUMNS
from zoo.utils.metrics import gandomi_objective, is_valid, objective_term

# Gandomi et al. ask for at least this many tests for each input.
_ROWS_PER_INPUT = 5


def cross_validate(
    data: Dataset, models: Any = None, settings: ComparisonSettings | None = None, test: Dataset | None = None
) -> Comparison:
    """Score the models, and write nothing. `zoo.compare` describes the arguments."""
    settings = settings or ComparisonSettings()
    notes = list(dict.fromkeys(note for each in (data, test) if each for note in each.notes))
    if test is not None:
        if settings.splits is not None:
            raise InputError("Give either splits or a test set, not both.")
        data, test = _same_target(data, test)
    groups = None if data.groups is None else series_codes(data.groups, len(data.y))
    scored = test or data
    tables = [_checked(each, notes) for each in (data, test) if each]
    training = Rows(tables[0], data.y, groups, data.series_inferred)
    if test is None:
        plan = plan_splits(training, settings, notes)
    else:
        whole = [np.zeros(len(test.y), int)] * settings.repeats
        plan = {"test": Split(whole, f"trained on {data.name} and scored on {test.name}")}
    inputs = Inputs(data, tables, settings.features)
    contenders, skipped = line_up(models, data, inputs, settings, notes, partial(_runs, training))
    if not contenders:
        lacks = "; ".join(f"{name} lacks {', '.join(missing)}" for name, missing in skipped.items())
        assumable = any(map(data.glossary.quantity, chain(*skipped.values())))
        way = " --assume NAME=VALUE can fill a column." if assumable else ""
        raise InputError(f"No model can be used on these columns: {lacks}.{way}")
    if data.feature_choice and not all(each.by_name for each in contenders):
        notes.append(data.feature_choice)
    exposed = exposures(contenders, data, test, notes)
    if settings.n_jobs is None:
        settings = replace(settings, n_jobs=_jobs_for(contenders, plan, len(data.y)))
    parts, held_out = _run(contenders, plan, training, tables[-1], settings), {}
    if wanting := [each for each in contenders if settings.intervals and not each.traits.has_intervals]:
        more = partial(_run, rows=training, scored=training.table, settings=replace(settings, contributions=False))
        held_out = add_intervals(wanting, parts, training, tables[-1], more)

    blocks, facts = [], {}
    for name, split in plan.items():
        trained = len(data.y) if test else len(data.y) * (1 - 1 / split.count)
        for each in contenders:
            runs = [parts[each.name, name, repeat] for repeat in range(settings.repeats)]
            block = _predictions(split, scored, runs, exposed[each.name]).assign(model=each.name, split=name)
            blocks.append(block)
            outcomes = [outcome for run in runs for _, outcome in run]
            facts[name, each.name] = _facts(each, exposed[each.name], outcomes)
            if not each.fixed:
                facts[name, each.name] |= _learning(block, outcomes, trained, split.count)
    predictions = pd.concat(blocks, ignore_index=True)
    board = leaderboard(predictions, facts, settings)
    if assumed := "; ".join(dict.fromkeys([*data.assumed, *scored.assumed])):
        board, predictions = board.assign(assumed=assumed), predictions.assign(assumed=assumed)
    if left_out := " ".join(scored.left_out):
        board, predictions = board.assign(left_out=left_out), predictions.assign(left_out=left_out)
    notes += [*_warnings(parts), *_input_notes(contenders, inputs, board)]
    flawed = set(board.loc[board["invalid"] > 0, "model"])
    causes = (WHY_INVALID.get(each.traits.name) for each in contenders if each.name in flawed)
    notes += dict.fromkeys(map(Remark, filter(None, causes)))
    first = next(iter(plan))
    return Comparison(
        board,
        predictions,
        skipped,
        notes,
        {name: split.description for name, split in plan.items()},
        data,
        test,
        settings,
        contenders={each.name: each for each in contenders},
        training=training,
        scored_table=tables[-1],
        asked=asked_for(models, data.family_record),
        for_intervals=held_out,
        contributions={each.name: _contributions(scored.y, parts[each.name, first, 0]) for each in contenders},
    )


def _runs(rows: Rows, contender: Contender) -> bool:
    """Whether a model can be fitted to its columns of a few rows, and predict from them."""
    few = rows.take(np.arange(len(rows.y)) % max(len(rows.y) // 100, 1) == 0)
    return not Fold(contender, few, few.table, 0)().error


def _checked(data: Dataset, notes: list[str]) -> MemberTable:
    """Check a table, here and for all the models and folds."""
    table, doubts = checked_table(data.frame, data.glossary)
    if doubts and doubts not in notes:
        notes.append(doubts)
    notes += [type(note)(f"{data.name}: {note}") for note in outside_notes(data.frame, data.family_record)]
    return table


def _same_target(data: Dataset, test: Dataset) -> tuple[Dataset, Dataset]:
    check_alike(data, test)
    if data.target == test.target:
        return data, test
    both = [replace(each, frame=with_derived(each.frame, ["v_norm"]), target="v_norm") for each in (data, test)]
    if not all("v_norm" in each.frame for each in both):
        raise InputError(f"{data.name} gives {data.target} and {test.name} gives {test.target}, which do not convert.")
    return both[0], both[1]


def _jobs_for(contenders: Sequence[Contender], plan: Mapping[str, Split], rows: int) -> int:
    learning = [each for each in contenders if not each.fixed]
    fits = len(learning) * sum(split.count * len(split.folds) for split in plan.values())
    names = {part.traits().name for each in learning for part in own_parts(each.unseeded)}
    searches = any(entry.slow for name, entry in LEARNERS.items() if name in names)
    return default_jobs(fits * rows, searches)


def _run(
    contenders: Sequence[Contender],
    plan: Mapping[str, Split],
    rows: Rows,
    scored: MemberTable,
    settings: ComparisonSettings,
) -> Parts:
    """Return the outcomes by model, split and repeat. A fixed model is run once, for all of them."""
    runs: dict[tuple[str, str, int], list[Fold]] = {}
    for each in contenders:
        first: list[Fold] = []
        for name, split in plan.items():
            for repeat, folds in enumerate(split.folds):
                shuffle = settings.contributions and not first
                whole = Fold(each, rows, scored, settings.seed_of(repeat), None, name == "random", shuffle)
                if each.fixed:
                    run = first or [whole]
                elif name == "test":
                    run = [whole]
                else:
                    run = [replace(whole, held=folds == fold) for fold in range(split.count)]
                first = first or run
                runs[each.name, name, repeat] = run
    jobs = list(dict.fromkeys(job for run in runs.values() for job in run))
    outcomes = run_folds(jobs, settings)
    return {key: [(job.predicted_rows, outcomes[job]) for job in run] for key, run in runs.items()}


def _predictions(split: Split, scored: Dataset, runs: Sequence[Sequence[Part]], exposure: Exposure) -> pd.DataFrame:
    frame, repeats = scored.frame, len(runs)
    found = {name: np.full((repeats, len(frame)), np.nan) for name in ("predicted", "lower", "upper", "in_range")}
    for repeat, run in enumerate(runs):
        for rows, outcome in run:
            for name, values in outcome.columns.items():
                found[name][repeat, rows] = values
    columns = {name: values.ravel() for name, values in found.items()}
    predicted, tests = columns.pop("predicted"), np.tile(scored.y.to_numpy(), repeats)
    labels = {name: np.tile(frame[name].to_numpy(), repeats) if name in frame else None for name in TEXT_COLUMNS}
    with np.errstate(all="ignore"):
        ratio = np.where(is_valid(predicted), tests / predicted, np.nan)
    head = {"model": "", "split": "", "fold": np.concatenate(split.folds), "row": np.tile(frame.index, repeats)}
    tail = {"repeat": np.repeat(range(repeats), len(frame)), "seen": np.tile(exposure.seen, repeats)}
    return pd.DataFrame(head | labels | {"test": tests, "predicted": predicted, "ratio": ratio} | columns | tail)


def _facts(contender: Contender, exposure: Exposure, outcomes: Sequence[FoldOutcome]) -> dict[str, Any]:
    errors = [outcome.error for outcome in outcomes if outcome.error]
    return {
        "seen": bool(exposure.seen.any()),
        "seen_rows": int(exposure.seen.sum()),
        "in_view": exposure.in_view,
        "failed": bool(errors),
        "status": contender.traits.status,
        "inputs": " ".join(map(str, outcomes[0].inputs or contender.traits.needs or contender.columns)),
        "error": f"failed in {len(errors)} of {len(outcomes)} fold(s): {errors[0]}" if errors else "",
    }


def _learning(table: pd.DataFrame, outcomes: Sequence[FoldOutcome], trained: float, folds: int) -> dict[str, float]:
    """Return the statistics that only a model which learns has."""
    if any(outcome.error for outcome in outcomes):
        return {}
    valid, scored = table.dropna(subset="ratio"), (table["repeat"] == 0).sum()
    validation = objective_term(valid["test"].to_numpy(), valid["predicted"].to_numpy())
    learning = float(np.mean([outcome.learning_term for outcome in outcomes]))
    share = 1 / folds if folds > 1 else scored / (scored + trained)
    return {
        "objective": gandomi_objective(learning, validation, share) if share <= 0.5 else np.nan,
        "rows_per_input": trained / max(len(outcomes[0].inputs), 1),
        **{f"train_{name}": float(np.mean([each.on_training[name] for each in outcomes])) for name in ON_TRAINING},
    }


def _contributions(tests: pd.Series, run: Sequence[Part]) -> dict[str, float]:
    """Return how much the RMS of the log ratio rises, on held-out rows, when each input is shuffled."""
    if not all(outcome.shuffled for _, outcome in run):
        return {}
    order = np.concatenate([tests.to_numpy()[rows] for rows, _ in run])

    def error(predicted: np.ndarray) -> float:
        with np.errstate(all="ignore"):
            squares = np.log(order / predicted)[is_valid(predicted)] ** 2
        return float(np.sqrt(squares.mean())) if squares.size else np.nan

    plain = error(np.concatenate([outcome.columns["predicted"] for _, outcome in run]))
    common = [name for name in run[0][1].shuffled if all(name in outcome.shuffled for _, outcome in run)]
    return {name: error(np.hstack([outcome.shuffled[name] for _, outcome in run])) - plain for name in common}


def _warnings(parts: Mapping[tuple[str, str, int], Sequence[Part]]) -> list[str]:
    """Return each kind of warning once, with the models that gave it."""
    kinds: dict[str, tuple[str, dict[str, None]]] = {}
    for (name, _, _), run in parts.items():
        for message in (message for _, outcome in run for message in outcome.messages):
            kind = "".join(sign for sign in message.split("(")[0] if not sign.isdigit())
            kinds.setdefault(kind, (message, {}))[1][name] = None
    return [text if text.startswith(tuple(names)) else f"{', '.join(names)}: {text}" for text, names in kinds.values()]


def _input_notes(contenders: Sequence[Contender], inputs: Inputs, board: pd.DataFrame) -> list[str]:
    notes = []
    fewer = [each.name for each in contenders if not (each.by_name or each.fixed) and each.columns != inputs.every]
    if fewer and inputs.chosen is None:
        notes.append(
            f"{', '.join(fewer)} {FEWER_INPUTS}: {' '.join(inputs.usual)}."
            f' --features all (features="all" in Python) gives {" ".join(inputs.every)}.'
        )
    if len(few := board.loc[board["rows_per_input"] < _ROWS_PER_INPUT, "model"].unique()):
        notes.append(f"{', '.join(few)}: fewer than {_ROWS_PER_INPUT} training rows for each input, too few to trust.")
    return notes
