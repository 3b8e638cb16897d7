"""Rebuild the catalogue, results and examples: `make docs`, or `make docs ARGS=catalogue`."""

import sys
import warnings

import pandas as pd

import zoo
from training.catalogue_page import catalogue
from training.pages import DOCS, replace_section, table
from training.transcripts import transcripts
from zoo.reporting.figures import draw
from zoo.reporting.wording import MARK, differences, fixed, percent
from zoo.utils.files import write_text

COMPARED = (
    "deep_beams_968",
    "deep_beams_214",
    "slender_beams_393",
    "stirrup_beams_62",
    "sfrc_beams_205",
    "sfrc_beams_42",
    "columns_69",
    "columns_36",
)
HEADLINE = ("CatBoost", "power_law", "ann_ensemble", "leung", "gep")


def results(name: str) -> None:
    result = zoo.compare(name, n_jobs=-1, track=False)
    board = result.leaderboard
    random = board[board["split"] == "random"].set_index("model")["cov"]
    rows = [
        {
            "Rank": "seen" if row.seen else fixed(row.rank, 0),
            "Model": f"`{row.model}`"
            + (f" {MARK}" if row.in_view else "")
            + (" (unverified)" if "unverified" in row.status else ""),
            "Mean": row.mean,
            "COV": row.cov,
            "95 % interval": f"{fixed(row.cov_low, 2)} to {fixed(row.cov_high, 2)}",
            "COV, random folds": random[row.model],
            "Unsafe": percent(row.unsafe),
            "Demerit": fixed(row.demerit, 2),
            "Invalid": row.invalid,
        }
        for row in board[board["split"] == "series"].itertuples()
    ]
    method = f"`shearzoo compare {name}`: {result.splits['series']}. {' '.join(result.data.notes)}"
    replace_section("results.md", name, f"## {name}\n\n{method}\n\n{differences(result)}\n\n{table(rows)}")
    if name == COMPARED[0]:
        keep = board["model"].isin([*board.query("split == 'series' and not seen")["model"][:9], "deep_mlr_zwicky"])
        result.leaderboard = pd.DataFrame(board[keep])
        draw(result, "ranking").savefig(DOCS / "ranking.png", dpi=100, metadata={"Software": None})


def headline() -> None:
    """Repeat in the README the main models' mean scores on the eight tables."""
    section = (DOCS / "benchmarks.md").read_text(encoding="utf-8").partition("## The learners on eight tables")[2]
    rows = [line.strip("| ").split(" | ") for line in section[section.index("| Model") :].split("\n\n")[0].splitlines()]
    models = [row for row in rows if row[0].removesuffix(f" {MARK}") in HEADLINE]
    by_table = [
        {"Table": name, **{row[0]: row[at].split()[0] for row in models}} for at, name in enumerate(rows[0][1:-1], 1)
    ]
    replace_section("../README.md", "eight", table(by_table))


def main(parts: list[str]) -> None:
    warnings.simplefilter("ignore", zoo.ZooWarning)
    for part in parts or ("catalogue", "transcripts", *COMPARED):
        if part == "catalogue":
            write_text(DOCS / "catalogue.md", catalogue())
        elif part == "transcripts":
            transcripts()
            headline()
        else:
            results(part)


if __name__ == "__main__":
    main(sys.argv[1:])
