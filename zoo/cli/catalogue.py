"""The commands that look at models: list, show, export, calculator and reproduce."""

from pathlib import Path
from typing import Annotated, Any

import typer

from zoo.cli import options
from zoo.cli.console import print_table, say
from zoo.errors import InputError

Model = Annotated[str, typer.Argument(metavar="MODEL", help="A model's name, or a model file.", show_default=False)]
More = Annotated[list[str] | None, typer.Argument(hidden=True, metavar="")]


def list_(
    family: Annotated[str | None, typer.Option(help="Only one family, such as deep or column.")] = None,
    needs: Annotated[
        str | None, typer.Option(metavar="A,B", help="Only models for which these inputs are enough.")
    ] = None,
    more: More = None,
) -> None:
    """List the models, with what they need and how they score, and the data sets."""
    from zoo.datasets.named import DATASETS
    from zoo.families import FAMILIES
    from zoo.registry import LEARNERS, list_models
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
    print(LEGEND if lines else "No formula or pretrained model can do with those inputs alone.", end="\n\n")
    if needs is not None:
        return
    learners = [(name, LEARNERS[name].method) for name in list_models(family) if name in LEARNERS]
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
    cite: Annotated[bool, typer.Option("--cite", help="Print BibTeX for its sources and data instead.")] = False,
) -> None:
    """Show a model's equation, inputs, range, source and cautions; with --set, the worked calculation."""
    from zoo.formulas.explain import explain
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
    to: Annotated[str, typer.Option(metavar="latex|python|javascript|excel", show_default=False)],
    more: More = None,
    out: Annotated[Path | None, typer.Option(help="By default standard output, or MODEL.xlsx.")] = None,
    target: Annotated[str | None, typer.Option(help="v, V or v_norm.")] = None,
    member: options.Member = None,
    rounded: Annotated[bool, typer.Option("--rounded", help="The fewest digits that stay within 0.5 %.")] = False,
) -> None:
    """Export a model's equation, at full precision by default. --set fills a workbook's input cells."""
    from zoo.expressions.syntax import free_symbol
    from zoo.formulas.export.javascript import to_javascript
    from zoo.formulas.export.latex import to_latex
    from zoo.formulas.export.python import to_python
    from zoo.quantities.member_table import as_table
    from zoo.quantities.members import Members
    from zoo.registry import find_predictor
    from zoo.utils.files import write_text

    writers = {"latex": to_latex, "python": to_python, "javascript": to_javascript}
    if to not in (*writers, "excel"):
        raise InputError(f"--to is latex, python, javascript or excel, not {to!r}.")
    formula = (find_predictor(model) if to == "javascript" and not rounded else _with_equation(model)).formula
    formula = (formula.rounded() if rounded else formula).converted(target)
    if to == "excel":
        out, values = out or Path(f"{free_symbol(formula.name, ())}.xlsx"), None
        if out.suffix.lower() != ".xlsx":
            raise InputError(f"A workbook's name must end in .xlsx, unlike {out}.")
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
        typer.Argument(metavar="[MODEL]...", help="Names or model files; by default all that need no training."),
    ] = None,
    out: Annotated[Path, typer.Option(help="The page to write.")] = Path("calculator.html"),
) -> None:
    """Write a calculator: one page that opens in any browser, with no server and nothing to install."""
    from zoo.calculator.page import calculator_page
    from zoo.utils.files import write_text

    if out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"A page's name must end in .html, unlike {out}.")
    write_text(out, calculator_page(models or ()))
    say(f"Wrote {out} ({out.stat().st_size / 1000:,.0f} kB). Open it in a browser.")


def _with_equation(spec: str) -> Any:
    from zoo.registry import find_predictor

    model = find_predictor(spec)
    if not model.readable:
        raise InputError(f"{spec} has no equation. `shearzoo train leung DATA` distils an ensemble into one.")
    return model


def reproduce() -> None:
    """Recompute the five papers' numbers. Exits with 1 on any disagreement that is not already known."""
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
