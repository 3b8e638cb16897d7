"""docs/catalogue.md, from the records."""

from training.pages import table
from zoo.expressions.render import rounded
from zoo.families import FAMILIES
from zoo.formulas.card import describe_range, meaning_and_unit
from zoo.formulas.catalogue import CATALOGUE
from zoo.formulas.equation import KINDS, STATUSES
from zoo.formulas.export.latex import latex_lines
from zoo.formulas.record import Formula
from zoo.reporting.index import LEGEND, index


def _overview(family: str) -> str:
    rows = [
        {
            "Formula": f"[`{line.name}`](#{line.name})",
            "Year": line.year,
            "Value": line.kind,
            "Status": line.status,
            "Mean": line.mean,
            "COV": line.cov.replace("*", r"\*"),
            "Needs": line.inputs,
        }
        for line in index(family)
        if line.name in CATALOGUE
    ]
    return f"## {FAMILIES[family].title}s\n\nScored on `{FAMILIES[family].main_data}`.\n\n{table(rows)}"


def _entry(formula: Formula) -> str:
    formula = formula.converted()
    equations = " \\\\\n".join(latex_lines(formula, rounded))
    symbols = [f"`{step.name}`, {meaning}" for step in formula.steps[:-1] if (meaning := meaning_and_unit(step)[0])]
    facts = [f"**Source:** {formula.source}.", f"**Status:** {formula.status}; a {formula.kind} value."]
    facts += [f"**Symbols:** {'; '.join(symbols)}."] if symbols else []
    facts += [f"**Range:** {describe_range(formula.range)}."] if formula.range else []
    facts += [f"**Assumed if absent:** {name} = {text}." for name, text in formula.assumptions.items()]
    facts += [f"**Caution:** {note}" for note in formula.notes]
    listed = "\n".join(f"- {fact}" for fact in facts)
    return f"### {formula.name}\n\n```math\n\\begin{{aligned}}\n{equations}\n\\end{{aligned}}\n```\n\n{listed}"


def catalogue() -> str:
    """Return the page."""
    parts = [
        "# Catalogue of published formulas",
        "Every published formula in the zoo, with its score, equation, source and cautions. `make docs` generates "
        "this page.",
        "## Status and value",
        "The **status** says how well a formula could be checked against its source. It does not say how accurate the "
        "formula is.",
        table([{"Status": status, "Meaning": meaning} for status, meaning in STATUSES.items()][:4]),
        "The **value** says which strength a formula is meant to give.",
        table([{"Value": kind, "Meaning": meaning} for kind, meaning in KINDS.items()]),
        "In the tables below, *Mean* and *COV* are the average and the scatter of test/predicted. A mean below 1 is "
        "unsafe. *Needs* lists the inputs. " + LEGEND.replace("*", r"\*"),
        *map(_overview, FAMILIES),
        "## Equations",
        "The inputs are in the zoo's [names and units](own-data.md#names-and-units), with steel ratios in percent. "
        "Numbers are rounded to six figures, and `shearzoo export` gives them in full. A long equation is split into "
        "parts named `t`. Where no range is given, the sources that we could consult state none. [Errata](errata.md) "
        "has the evidence for each correction.",
        *map(_entry, CATALOGUE.values()),
    ]
    return "\n\n".join(parts) + "\n"
