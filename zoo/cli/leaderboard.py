"""A comparison, printed."""

from typing import TYPE_CHECKING, Any

from zoo.cli.console import print_table, wrapped
from zoo.errors import shown

if TYPE_CHECKING:
    import pandas as pd

    from zoo.checks.finding import Finding
    from zoo.evaluation.result import Comparison

# A longer name, such as a formula's text, is numbered in the table and given in full below it.
_LONGEST_NAME = 48
# How many of a table's findings are printed, and how many spans of rows with each.
_MOST_FINDINGS = 3
_MOST_SPANS = 5
# The headers of the measures beside the COV. Most are printed only when the models are ranked by them.
_MEASURES = {
    "rms_log": "RMS log",
    "mape": "MAPE",
    "unsafe": "unsafe",
    "rmse": "RMSE",
    "mae": "MAE",
    "demerit": "demerit",
}


def print_comparison(result: "Comparison", verbose: bool = False) -> None:
    """Print the ranking, which differences are real, and the cautions, the gravest first."""
    from zoo.formulas.card import DISCLAIMER
    from zoo.reporting.wording import differences, fixed, skipped_lines

    scored, main = result.scored, result.ranking
    rows = f"{len(scored.frame)} rows of {scored.glossary.label(scored.target)}"
    print(f"{scored.name} ({scored.family or 'custom table'}): test/predicted for {rows}")
    long_names = [name for name in main["model"] if len(name) > _LONGEST_NAME]
    short = {name: f"[{number}] {name[:20]}…" for number, name in enumerate(long_names, 1)}
    asked = main["model"].isin(result.asked)
    tabled = main[~main["seen"] | asked | main["failed"] | verbose | main["seen"].all()]
    for seen, part in tabled.groupby("seen"):
        if seen:
            print("Seen: fitted beforehand on some of these tests, so not held out")
        else:
            ranked = "" if result.settings.rank_by == "cov" else f"; ranked by {result.settings.rank_by}"
            print(f"Held out: {result.splits[result.ranking_split]}{ranked}")
        cells = _cells(result, part, short, verbose)
        left = [at for at, header in enumerate(cells) if header in ("model", "status")]
        print_table(list(cells), zip(*cells.values(), strict=True), left)
        print()
    lines = [wrapped(differences(result, short)), *(finding.text for finding in result.foremost)]
    lines += [f"{row.model} ({row.split}) {row.error}" for row in result.leaderboard.query("failed").itertuples()]
    lines += [f"Note: {note}" for note in shown(result.notes, verbose)]
    print(*filter(None, lines), sep="\n", end="\n" if any(lines) else "")
    print_findings(result.other_findings, verbose)
    lines = [f"[{number}] {name}" for number, name in enumerate(long_names, 1)]
    if others := [f"{row.model} {fixed(row.cov)}" for row in main.drop(tabled.index).itertuples()]:
        lines.append(f"Seen these tests before, so not ranked (COV): {', '.join(others)}.")
    lines += [*skipped_lines(result, verbose), *map(wrapped, _legend(result, tabled, verbose)), DISCLAIMER]
    print(*lines, sep="\n", flush=True)


def print_findings(by_table: dict[str, list["Finding"]], verbose: bool = False) -> None:
    """Print the most serious findings on each table, and count the rest."""
    for name, findings in by_table.items():
        serious = [finding for finding in findings if finding.is_grave][:_MOST_FINDINGS]
        serious = findings if verbose else serious
        for finding in serious:
            print(f"Check {name}: {finding.line(_MOST_SPANS)}")
        if rest := len(findings) - len(serious):
            count = f"{rest:,} {'more' if serious else 'minor'} {'finding' if rest == 1 else 'findings'}"
            print(f"Check {name}: {count}, which `shearzoo check` lists.")


def _legend(result: "Comparison", main: "pd.DataFrame", verbose: bool) -> list[str]:
    """Explain the printed rows of the ranking."""
    from zoo.evaluation.exposure import IN_VIEW
    from zoo.reporting.wording import MARK, percent

    demoted = main[~main["seen"] & (main["remark"] != "")].groupby("remark", sort=False)
    lines = [f"Ranked after the rest ({remark}): {', '.join(rows['model'])}." for remark, rows in demoted]
    learners = main[main["rows_per_input"].notna()]
    # Which columns were taken is a choice only where some are the user's own, or one model is trained.
    if verbose or result.data.own_inputs or len(main) == 1:
        for _, rows in learners.groupby(learners["inputs"].str.split().map(frozenset), sort=False):
            labels = [result.data.glossary.label(name) for name in rows["inputs"].iloc[0].split()]
            names = "the learners" if len(rows) == len(learners) > 1 else ", ".join(rows["model"])
            lines.append(f"Inputs of {names}: {', '.join(labels)}")
    for row in main[main["coverage"].notna()].itertuples():
        if verbose or row.model in result.asked or result.settings.intervals:
            lines.append(
                f"{row.model}: 90% interval covers {percent(row.coverage)}; width {percent(row.width)} of predicted."
            )
    keys = ["COV: the scatter of test/predicted", "unsafe: over-predicted by more than 20%"]
    if verbose:
        keys.append("invalid: not a positive number, and left out of the statistics")
    if result.leaderboard.drop(result.ranking.index)["invalid"].any():
        keys.append("*: some were invalid")
    return [*lines, *([f"{MARK}: {IN_VIEW}."] if main["in_view"].any() else []), ". ".join(keys) + "."]


def _cells(result: "Comparison", part: "pd.DataFrame", short: dict[str, str], verbose: bool) -> dict[str, Any]:
    """Return the printed columns for the held-out models, or for the seen ones."""
    from zoo.reporting.wording import fixed, marked, percent

    def span(low: str, high: str, digits: int) -> list[str]:
        return [f"{fixed(a, digits)}-{fixed(b, digits)}" for a, b in zip(part[low], part[high], strict=True)]

    board = result.leaderboard
    seen = part["seen"].all()
    names = [marked(row) for row in part.replace({"model": short}).itertuples()]
    cells = {"#": [fixed(rank, 0) for rank in part["rank"]], "model": names}
    cells |= {"mean": part["mean"].map(fixed), "COV": part["cov"].map(fixed)}
    cells["95% interval"] = span("cov_low", "cov_high", 2)
    if result.settings.repeats > 1 and not seen:
        cells["over repeats"] = span("cov_min", "cov_max", 3)
    # A seen model that learns nothing here scores the same in every split.
    if not seen or part["rows_per_input"].notna().any():
        for split in list(result.splits)[1:]:
            other = board[board["split"] == split].set_index("model").loc[part["model"]]
            cells[f"{split} COV"] = [fixed(row.cov) + ("*" if row.invalid else "") for row in other.itertuples()]
    for measure in dict.fromkeys([*(["rms_log", "mape"] if verbose else []), result.settings.rank_by, "unsafe"]):
        if measure in _MEASURES:
            written = part[measure].map(percent if measure in ("mape", "unsafe") else fixed)
            cells[_MEASURES[measure]] = written.str.replace(" ", "")
    if verbose or part["invalid"].any():
        cells["invalid"] = part["invalid"]
    if seen:
        cells["rows seen"] = part["seen_rows"]
    if part["unseen_n"].notna().any():
        apart = zip(part["unseen_mean"], part["unseen_cov"], strict=True)
        cells["unseen: mean, COV"] = [f"{fixed(mean)}, {fixed(cov)}" for mean, cov in apart]
    return cells | {"status": part["status"].mask(part["failed"], "FAILED")}
