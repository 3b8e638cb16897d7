"""The commands that look at models: list, show, export, calculator and reproduce."""

from pathlib import Path
from typing import Annotated, Any

import typer

from zoo.cli import options
from zoo.cli.console import print_table, say
from zoo.errors import InputError
from zoo.options import warn_unused

Model = Annotated[
    str,
    typer.Argument(
        metavar="MODEL",
        help="A model's name (see `shearzoo list`), a model file or a formula file.",
        show_default=False,
    ),
]
More = Annotated[list[str] | None, typer.Argument(hidden=True, metavar="")]


def list_(
    family: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="List only one type of member: deep, slender, stirrup, sfrc or column."),
    ] = None,
    needs: Annotated[
        str | None,
        typer.Option(metavar="NAME,...", help="The inputs that you have. List only the models that need no others."),
    ] = None,
    more: More = None,
) -> None:
    """List the models, with their inputs and scores, and the data sets.

    Examples:
      shearzoo list --family deep
      shearzoo list --needs a,d,fc,rho_l
    """
    from zoo.datasets.named import DATASETS
    from zoo.families import FAMILIES
    from zoo.learners import BASELINES, LEARNERS
    from zoo.registry import list_models
    from zoo.reporting.index import LEGEND, index

    if more and needs is None:
        raise InputError(f"list takes no argument {more[0]!r}. Use --family or --needs.")
    lines = index(family, None if needs is None else " ".join([needs, *(more or ())]).replace(",", " ").split())
    for each in FAMILIES.values():
        if own := [line for line in lines if line.name.startswith(f"{each.name}_")]:
            scored = f"the mean and COV of test/predicted are on {each.main_data}"
            print(f"{each.name}: {scored if each.main_data else 'not scored on any tests'}")
            rows = [(x.name, x.year, x.kind, x.status, x.mean, x.cov, x.inputs) for x in own]
            print_table(("model", "year", "value", "status", "mean", "COV", "needs"), rows, left=(0, 2, 3, 5, 6))
            print()
    print(LEGEND if lines else "Every formula and pretrained model needs more inputs than those.", end="\n\n")
    if needs is not None:
        return
    learners = [(name, LEARNERS[name].method) for name in list_models(family) if name in LEARNERS]
    learners += [(name, entry.method) for name, entry in BASELINES.items()]
    print_table(("learner", "method"), learners, left=(0, 1))
    print()
    sets = [
        (name, entry.family, "downloaded" if entry.public else "bundled", "tests" if entry.tests else "calculated")
        for name, entry in DATASETS.items()
        if family in (None, entry.family)
    ]
    print_table(("data set", "family", "from", "rows are"), sets, left=(0, 1, 2, 3))


def show(
    model: Model,
    more: More = None,
    member: options.Member = None,
    cite: Annotated[
        bool, typer.Option("--cite", help="Print only the BibTeX references for the model and its data.")
    ] = False,
) -> None:
    """Show a model's equation, inputs, range, source and cautions.

    With --set, it shows the calculation for one member step by step.

    Examples:
      shearzoo show deep_anchored
      shearzoo show deep_zsutty1971 --set b=300 d=500 a_d=1.5 fc=30 rho_l=2
    """
    from zoo.prediction.explain import explain
    from zoo.quantities.member_table import as_table
    from zoo.registry import resolve
    from zoo.reporting.cards import model_card

    if cite:
        from zoo.reporting.citations import citations

        print(citations([resolve(model)]) or f"% {model} rests on no publication that the zoo knows of.")
        return
    if not (member or more):
        print(model_card(model))
        return
    chosen = _with_equation(model)
    row = as_table(options.member([*(member or ()), *(more or ())], chosen.reads(), chosen.glossary))
    if row.missing(chosen.needs()):
        chosen = chosen.in_own_terms()
    print(explain(chosen, row))


def export(
    model: Model,
    to: Annotated[str, typer.Option(metavar="FORMAT", help="latex, python, javascript or excel.", show_default=False)],
    more: More = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="The file to write. By default text is printed, and a workbook is saved as MODEL.xlsx."
        ),
    ] = None,
    target: Annotated[
        str | None,
        typer.Option(
            metavar="v|V|v_norm",
            help="What the equation gives: the stress v (MPa), the force V (kN) or v_norm = V / (b h √fc). "
            "By default, what the model itself predicts.",
        ),
    ] = None,
    member: options.Member = None,
    rounded: Annotated[
        bool,
        typer.Option(
            "--rounded", help="Round the coefficients, changing the result by at most 0.5 % within the model's range."
        ),
    ] = False,
) -> None:
    """Export a model's equation to LaTeX, Python, JavaScript or Excel.

    The coefficients have full precision unless you give --rounded. With --to excel, --set fills the input cells.

    Examples:
      shearzoo export deep_gandomi2013 --to latex
      shearzoo export deep_anchored --to excel --target V --out beam.xlsx
    """
    from zoo.expressions.syntax import free_symbol
    from zoo.formulas.export.javascript import to_javascript
    from zoo.formulas.export.latex import to_latex
    from zoo.formulas.export.python import to_python
    from zoo.quantities.member_table import as_table
    from zoo.quantities.members import Members
    from zoo.registry import find_predictor
    from zoo.utils.files import check_output, write_text

    writers = {"latex": to_latex, "python": to_python, "javascript": to_javascript}
    if to not in (*writers, "excel"):
        raise InputError(f"--to must be latex, python, javascript or excel, not {to!r}.")
    warn_unused(["--set"] * bool(member and to != "excel"), f"with --to {to}")
    if out:
        check_output(out, [model], is_model=to != "excel")
    formula = (find_predictor(model) if to == "javascript" and not rounded else _with_equation(model)).formula
    formula = (formula.rounded() if rounded else formula).converted(target)
    if to == "excel":
        out, values = out or Path(f"{free_symbol(formula.name, ())}.xlsx"), None
        if out.suffix.lower() != ".xlsx":
            raise InputError(f"With --to excel, the name in --out must end in .xlsx, but it is {out}.")
        if member or more:
            values = options.member([*(member or ()), *(more or ())], formula.inputs, formula.glossary)
            Members(as_table(values).read_as(formula.glossary), formula.required, physical=formula.physical)
        formula.to_excel(out, values)
    elif out:
        write_text(out, writers[to](formula))
    else:
        print(writers[to](formula), end="")
    if out:
        say(f"Wrote {out}")


def calculator(
    models: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="MODEL...", help="Models' names or files. By default, every formula and pretrained model."
        ),
    ] = None,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The .html file to write.")] = Path("calculator.html"),
) -> None:
    """Write a web page that calculates shear strengths.

    The page is one file. It opens in any browser, with no server and nothing to install.

    Examples:
      shearzoo calculator
      shearzoo calculator deep_anchored mine.json --out beams.html
    """
    from zoo.calculator.page import calculator_page
    from zoo.utils.files import check_output, write_text

    if out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"The name in --out must end in .html, but it is {out}.")
    check_output(out, models or ())
    write_text(out, calculator_page(models or ()))
    say(f"Wrote {out} ({out.stat().st_size / 1000:,.0f} kB). Open it in a browser.")


def _with_equation(spec: str) -> Any:
    from zoo.registry import find_predictor

    model = find_predictor(spec)
    if not model.readable:
        raise InputError(
            f"{spec} has no equation. `shearzoo train leung DATA` fits an equation that approximates an "
            "ensemble of networks."
        )
    return model


def reproduce() -> None:
    """Recompute the numbers printed in the zoo's five source papers.

    It shows each paper's value beside the zoo's. The exit status is 1 if they disagree for a reason that is not
    already known.

    Examples:
      shearzoo reproduce
    """
    from zoo.experiments.papers import NOT_RECOMPUTED, all_checks

    checks = all_checks()
    causes = list(dict.fromkeys(check.cause for check in checks if check.verdict == "known"))
    for paper in dict.fromkeys(check.paper for check in checks):
        print(f"\n{paper}\n")
        rows = [
            (
                each.item,
                each.printed,
                f"{each.ours:.5g}",
                each.verdict + (f" [{causes.index(each.cause) + 1}]" if each.verdict == "known" else ""),
            )
            for each in checks
            if each.paper == paper
        ]
        print_table(("item", "paper", "ours", "verdict"), rows, left=(0, 3))
    print("\nKnown disagreements", *(f"[{number}] {cause}" for number, cause in enumerate(causes, 1)), sep="\n")
    print("\nNot recomputed", *(f"- {text}" for text in NOT_RECOMPUTED), sep="\n")
    verdicts = [check.verdict for check in checks]
    agreed, known, new = map(verdicts.count, ("agrees", "known", "NEW"))
    print(f"\n{agreed} agree, {known} are known to disagree, {new} are new.")
    if new:
        raise typer.Exit(1)
