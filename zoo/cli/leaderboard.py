"""A comparison, printed."""

from typing import TYPE_CHECKING, Any

from zoo.cli.console import print_table, wrapped

if TYPE_CHECKING:
    import pandas as pd

    from zoo.checks.finding import Finding
    from zoo.evaluation.result import Comparison

# A longer name, such as a formula's text, is numbered in the table and given in full below it.
_LONGEST_NAME = 48
# How many of a table's findings are printed, and how many spans of rows with each.
_MOST_FINDINGS = 3
_MOST_SPANS = 5
# The headers of the measures that are printed only when the models are ranked by them.
_SHOWN_IF_RANKING = {"rmse": "RMSE", "mae": "MAE", "demerit": "demerit"}


def print_comparison(result: "Comparison") -> None:
    from zoo.formulas.card import DISCLAIMER
    from zoo.reporting.wording import differences, skipped_lines

    board = result.leaderboard
    scored = result.scored
    ranking_split, main = result.ranking_split, result.ranking
    rows = f"{len(scored.frame)} rows of {scored.glossary.label(scored.target)}"
    print(f"{scored.name} ({scored.family or 'custom table'}): test/predicted for {rows}")
    long_names = [name for name in main["model"] if len(name) > _LONGEST_NAME]
    short = {name: f"[{number}] {name[:20]}…" for number, name in enumerate(long_names, 1)}
    for seen, part in main.groupby("seen"):
        if seen:
            print("\nSeen: fitted beforehand on some of these tests, so not held out")
        else:
            ranked = "" if result.settings.rank_by == "cov" else f"; ranked by {result.settings.rank_by}"
            print(f"\nHeld out: {result.splits[ranking_split]}{ranked}")
        cells = _cells(result, part, short)
        left = [at for at, header in enumerate(cells) if header in ("model", "status")]
        print_table(list(cells), zip(*cells.values(), strict=True), left)
        if not seen and (sentence := differences(result, short)):
            print(f"\n{wrapped(sentence)}")
    print()
    for number, name in enumerate(long_names, 1):
        print(f"[{number}] {name}")
    for line in _legend(main, board[board["split"] != ranking_split]):
        print(wrapped(line))
    for row in board[board["failed"]].itertuples():
        print(f"{row.model} ({row.split}) {row.error}")
    for line in skipped_lines(result):
        print(line)
    for note in result.notes:
        print(f"Note: {note}")
    print_findings(result.findings)
    print(DISCLAIMER, flush=True)


def print_findings(by_table: dict[str, list["Finding"]]) -> None:
    """Print the most serious findings on each table, and count the rest."""
    for name, findings in by_table.items():
        serious = [finding for finding in findings if finding.is_grave][:_MOST_FINDINGS]
        for finding in serious:
            print(f"Check {name}: {finding.line(_MOST_SPANS)}")
        if rest := len(findings) - len(serious):
            count = f"{rest:,} {'more' if serious else 'minor'} {'finding' if rest == 1 else 'findings'}"
            print(f"Check {name}: {count}, which `shearzoo check` lists.")


def _legend(main: "pd.DataFrame", others: "pd.DataFrame") -> list[str]:
    """Explain the tables, from the leaderboard's rows for the ranking split and for the other splits."""
    from zoo.evaluation.exposure import IN_VIEW
    from zoo.reporting.wording import MARK, percent

    lines = [
        "mean, COV: the average and the scatter of test/predicted. unsafe: over-predicted by more than 20%. invalid: "
        "not a positive number, left out of the statistics."
    ]
    if main["in_view"].any():
        lines.append(f"{MARK}: {IN_VIEW}.")
    if others["invalid"].any():
        lines.append("*: some predictions in this split were invalid.")
    demoted = main[~main["seen"] & (main["remark"] != "")]
    for remark, rows in demoted.groupby("remark", sort=False):
        lines.append(f"Ranked after the rest ({remark}): {', '.join(rows['model'])}.")
    for row in main[main["coverage"].notna()].itertuples():
        lines.append(
            f"{row.model}: 90% interval covers {percent(row.coverage)}; width {percent(row.width)} of predicted."
        )
    learners = main[main["rows_per_input"].notna()]
    sorted_inputs = learners["inputs"].str.split().map(sorted).str.join(" ")
    for inputs, rows in learners.groupby(sorted_inputs, sort=False):
        lines.append(f"Inputs of {', '.join(rows['model'])}: {inputs}")
    return lines


def _cells(result: "Comparison", part: "pd.DataFrame", short: dict[str, str]) -> dict[str, Any]:
    """Return the printed columns for the held-out models, or for the seen ones."""
    from zoo.reporting.wording import fixed, marked, percent

    def span(low: str, high: str, digits: int) -> list[str]:
        return [f"{fixed(a, digits)} to {fixed(b, digits)}" for a, b in zip(part[low], part[high], strict=True)]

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
    if not seen:
        cells["RMS log"] = part["rms_log"].map(fixed)
    if result.settings.rank_by in _SHOWN_IF_RANKING:
        cells[_SHOWN_IF_RANKING[result.settings.rank_by]] = part[result.settings.rank_by].map(fixed)
    cells |= {"MAPE": part["mape"].map(percent), "unsafe": part["unsafe"].map(percent), "invalid": part["invalid"]}
    if seen:
        cells["rows seen"] = part["seen_rows"]
    if part["unseen_n"].notna().any():
        apart = zip(part["unseen_mean"], part["unseen_cov"], strict=True)
        cells["unseen: mean, COV"] = [f"{fixed(mean)}, {fixed(cov)}" for mean, cov in apart]
    return cells | {"status": part["status"].mask(part["failed"], "FAILED")}
