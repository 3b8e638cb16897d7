"""`predict --set`: one member, with the recommended model first."""

import math
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from zoo.cli import options
from zoo.cli.console import print_skipped, print_table, say, wrapped
from zoo.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


def predict_member(
    items: list[str], name: str | None, family: str | None, coverage: float, out: Path | None, assume: dict[str, str]
) -> None:
    import pandas as pd

    from zoo.experiments import predict as job
    from zoo.families import family_named
    from zoo.families.recognition import infer_family
    from zoo.formulas.card import DISCLAIMER
    from zoo.quantities.assumed import filled, statement
    from zoo.quantities.members import check_table
    from zoo.registry import find_predictor
    from zoo.tables.writer import write_table

    chosen = None if name is None else find_predictor(name).in_own_terms()
    frame = pd.DataFrame([options.member(items, chosen.reads() if chosen else ())], index=[1])
    frame, assumed = filled(frame, assume)
    check_table(frame, frame.columns)
    skipped: dict[str, list[str]] = {}
    with warnings.catch_warnings(record=True) as caught:
        if chosen:
            table = job.predictions(chosen, frame, coverage).assign(status=chosen.status).set_axis([name])
        else:
            family = family or infer_family(frame)
            table, skipped = job.side_by_side(frame, family, coverage)
    say(*(wrapped(f"Warning: {text}") for text in dict.fromkeys(str(each.message) for each in caught)))
    if table.empty:
        least = min(skipped, key=lambda each: len(skipped[each]))
        lacks = ", ".join(skipped[least])
        raise InputError(f"No model can be used with these inputs. The nearest, {least}, lacks {lacks}.")
    if chosen:
        lead = _findings(table.iloc[0])
    else:
        recommended = family_named(str(family)).recommended
        first = [each for each in recommended if each in table.index][:1]
        table = table.loc[[*first, *table.index.drop(first)]]
        lead = _lead(table, first, next(iter(recommended), ""), skipped, coverage) + _other_family(frame, family)
    if assumed:
        table, lead = table.assign(assumed="; ".join(assumed)), [*lead, statement(assumed)]
    if out:
        write_table(table.rename_axis("model").reset_index(), out)
    for line in lead:
        print(wrapped(line))
    _print_models(table, coverage)
    _print_notes(table)
    print_skipped(skipped)
    if chosen:
        say(*(wrapped(f"Caution about {name}: {note}") for note in chosen.formula.notes), DISCLAIMER)
    else:
        say(f"{DISCLAIMER} `shearzoo show MODEL` gives each model's cautions.")


def _number(value: float) -> str:
    return "-" if math.isnan(value) else f"{value:.0f}" if 1000 <= value < 1e7 else f"{value:#.4g}"


def _measure(table: "pd.DataFrame") -> tuple[str, str]:
    """Return the measure of strength to lead with, a force if there is one, and its unit."""
    known = [column for column in table if "_pred" in column]
    measure, _, unit = next((each for each in ("V_pred_kN", "v_pred_MPa") if each in known), known[0]).partition(
        "_pred"
    )
    return measure, unit


def _lead(
    table: "pd.DataFrame", first: list[str], best: str, skipped: dict[str, list[str]], coverage: float
) -> list[str]:
    from zoo.formulas.advice import IMPOSSIBLE

    measure, suffix = _measure(table)
    unit, strengths, lines = suffix.replace("_", " "), table[f"{measure}_pred{suffix}"], []
    if first:
        row = table.iloc[0]
        line = f"Recommended: {first[0]}, {measure} = {_number(strengths.iloc[0])}{unit}"
        low, high = (row.get(f"{measure}_{side}_{100 * coverage:g}{suffix}", math.nan) for side in ("lower", "upper"))
        if low > 0:
            line += f"; {100 * coverage:g}% of new tests should lie from {_number(low)} to {_number(high)}{unit}"
        lines.append(f"{line}.")
        if row["in_range"] is False:
            lines.append(f"Caution: the member is outside its range: {row['range_note']}.")
    if best in skipped:
        lines.append(f"The first choice, {best}, also needs {', '.join(skipped[best])}.")
    inside = strengths[table["in_range"].eq(True) & ~table["caution"].str.contains(IMPOSSIBLE, regex=False)].dropna()
    if len(inside) > 1:
        span = f"{_number(inside.min())} to {_number(inside.max())}{unit}, with a median of {_number(inside.median())}"
        lines.append(f"Spread: the {len(inside)} models in range give {span}.")
    else:
        lines.append(f"{'Only one' if len(inside) else 'No'} model is known to be in range.")
    return lines + _findings(table.iloc[0])


def _findings(row: "pd.Series[Any]") -> list[str]:
    from zoo.formulas import advice

    lines = []
    if row.get("similar_tests", math.nan) >= 0:
        series = row.dropna().get("similar_series", math.nan)
        lines.append(advice.describe_resemblance(row["similar_tests"], series))
    if row.get("v_bending_MPa", math.nan) > 0:
        lines.append(advice.describe_bending(row["v_bending_MPa"], row.get("V_bending_kN", math.nan)))
    return lines + [f"Caution: {text}." for text in row["caution"].split("; ") if text]


def _other_family(frame: "pd.DataFrame", family: str | None) -> list[str]:
    from zoo.families.beams import SLENDER_FROM
    from zoo.quantities.members import with_derived

    member = with_derived(frame, ["a_d"]).iloc[0]
    if family == "deep" and member.get("a_d", 0) >= SLENDER_FROM and not member.get("rho_v"):
        return ["With no stirrups and this span it is a slender beam: see also --family slender."]
    return []


def _print_models(table: "pd.DataFrame", coverage: float) -> None:
    cells = {"model": table.index.to_series()}
    cells |= {column.replace("_pred", ""): table[column].map(_number) for column in table if "_pred" in column}
    measure, suffix = _measure(table)
    if (lower := f"{measure}_lower_{100 * coverage:g}{suffix}") in table:
        ends = table[lower].map(_number) + " to " + table[lower.replace("lower", "upper")].map(_number)
        cells[f"{100 * coverage:g}% interval {measure}"] = ends.replace("- to -", "-")
    if (fractile := f"{measure}_fractile_5{suffix}") in table:
        cells["5% fractile"] = table[fractile].map(_number)
    cells["in range"] = table["in_range"].map({True: "yes", False: "NO"}).fillna("?")
    cells["status"] = table["status"]
    print_table(list(cells), zip(*cells.values(), strict=True), left=(0, len(cells) - 2, len(cells) - 1))


def _print_notes(table: "pd.DataFrame") -> None:
    """Print each remark once, with the models that it is about."""
    from zoo.quantities.ranges import NO_RANGE

    about: dict[str, list[str]] = {}
    for name, row in table.iterrows():
        cautions = row["caution"].split("; ") if len(table) > 1 else []  # a single model's stand above the table
        for text in (row["range_note"], *cautions):
            if text and text != NO_RANGE:
                about.setdefault(text, []).append(str(name))
    if table["in_range"].isna().any():
        about["the source states no range"] = ["?"]
    for text, names in about.items():
        print(wrapped(f"- {', '.join(names)}: {text}."))
