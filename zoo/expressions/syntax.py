"""Parse an expression against a whitelist."""

import ast
import keyword
import math
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterable
from functools import lru_cache

from zoo.errors import InputError, suggest

MAX_LENGTH = 20_000
MAX_DEPTH = 150
# The letters of a name: ASCII's, and those of the scripts that cannot be spelt in it, from Cyrillic to Korean.
LETTERS = r"A-Za-z\u0400-\u1cff\u3040-\ud7a3"

# Each function, with its least and greatest number of arguments.
FUNCTIONS = dict.fromkeys(("sqrt", "exp", "log", "sin", "cos", "tan", "atan", "tanh", "abs"), (1, 1)) | {
    "min": (2, 30),
    "max": (2, 30),
    "where": (3, 3),
}
_OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow)
_COMPARISONS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE)


def parse(text: str) -> ast.expr:
    """Return the tree of ``text``, or raise an `InputError` that says what is not allowed in it."""
    tree, _ = _read(text)
    return tree


def names(text: str) -> tuple[str, ...]:
    """Return the variables of an expression, in the order in which they appear."""
    _, variables = _read(text)
    return variables


@lru_cache(maxsize=2048)
def _read(text: str) -> tuple[ast.expr, tuple[str, ...]]:
    if len(text) > MAX_LENGTH:
        raise InputError(f"The expression has {len(text):,} characters; the limit is {MAX_LENGTH:,}.")
    source = " ".join(text.split()).replace("^", "**").replace("−", "-").replace("×", "*").replace("·", "*")
    if stray := re.search(rf"[^{LETTERS}0-9_ .,+\-*/()<>=]", source):
        raise InputError(
            f"The character {stray.group()!r} is not allowed in a formula: "
            f"{_excerpt(text)}.{pointing_at(source, stray.start() + 1)}"
        )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(source, mode="eval").body
    except SyntaxError as error:
        raise InputError(
            f"Cannot read {_excerpt(text)}: {error.msg}. Check the brackets, and write products with *, as in 2*d."
            + pointing_at(source, error.offset)
        ) from None
    except (RecursionError, MemoryError):
        raise InputError(f"The expression is nested more than {MAX_DEPTH} deep.") from None
    variables: list[str] = []
    _check(tree, 0, variables)
    return tree, tuple(dict.fromkeys(variables))


def pointing_at(text: str, place: int | None) -> str:
    """Return two further lines of an error: the text around a character, counted from 1, and a mark under that."""
    at = min((place or len(text) + 1) - 1, len(text))
    start = max(at - 60, 0)
    return f"\n  {text[start : at + 40]}\n  {' ' * (at - start)}^"


def _excerpt(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:57] + "...")


def _check(node: ast.expr, depth: int, variables: list[str]) -> None:
    """Refuse what is not allowed under ``node``, and add its ``variables`` from left to right."""
    if depth > MAX_DEPTH:
        raise InputError(f"The expression is nested more than {MAX_DEPTH} deep.")
    operands: list[ast.expr] = []
    match node:
        case ast.BinOp() if isinstance(node.op, _OPERATORS):
            operands = [node.left, node.right]
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            if not abs(value) < 1.7e308:
                raise InputError("A number in the formula is too large.")
        case ast.Name(id=name):
            if name in FUNCTIONS:
                raise InputError(f"{name} is a function: write {name}(...).")
            if name != "pi":
                variables.append(name)
        case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
            operands = [node.operand]
        case ast.Call(func=ast.Name(id=name), args=args, keywords=[]):
            if name not in FUNCTIONS:
                hint = " Did you mean log?" if name == "ln" else suggest(name, FUNCTIONS)
                raise InputError(f"Unknown function {name!r}.{hint} The functions are {', '.join(FUNCTIONS)}.")
            least, most = FUNCTIONS[name]
            if not least <= len(args) <= most:
                count = f"{least} to {most}" if most > least else least
                raise InputError(f"{name} takes {count} argument(s), not {len(args)}.")
            operands = [*_compared(args[0]), *args[1:]] if name == "where" else args
        case _:
            raise InputError(
                "A formula may hold only numbers, names, + - * / ** and functions, with comparisons as the "
                f"first argument of where(); found {type(node).__name__} at character {node.col_offset + 1}."
            )
    for operand in operands:
        _check(operand, depth + 1, variables)


def _compared(condition: ast.expr) -> list[ast.expr]:
    """Return the numeric operands of a condition: comparisons joined by ``and`` and ``or``."""
    if isinstance(condition, ast.BoolOp):
        return [operand for part in condition.values for operand in _compared(part)]
    if isinstance(condition, ast.Compare) and len(condition.ops) == 1 and isinstance(condition.ops[0], _COMPARISONS):
        return [condition.left, condition.comparators[0]]
    raise InputError("The first argument of where() must compare two values with <, <=, > or >=.")


def is_symbol(name: str) -> bool:
    """Whether ``name`` can stand for a variable."""
    reserved = keyword.iskeyword(name) or name in FUNCTIONS or name in ("pi", "np")
    is_plain = name.isidentifier() and unicodedata.is_normalized("NFKC", name)  # or Python would rewrite it
    return bool(re.fullmatch(rf"[{LETTERS}][{LETTERS}0-9_]{{0,63}}", name)) and is_plain and not reserved


def free_symbol(wanted: str, taken: Iterable[str]) -> str:
    """Return a valid variable name, as near to ``wanted`` as can be, that is not in ``taken``."""
    used = set(taken)
    stem = wanted if is_symbol(wanted) else re.sub(r"[^A-Za-z0-9]+", "_", wanted).strip("_")[:50]
    stem = stem if is_symbol(stem) else f"x_{stem}"
    name, count = stem, 1
    while name in used:
        count += 1
        name = f"{stem[:55]}_{count}"
    return name


def symbol_source(taken: Iterable[str]) -> Callable[[str], str]:
    """Return a function that gives a `free_symbol` for each wanted name, and never the same one twice."""
    used = list(taken)

    def fresh(wanted: str) -> str:
        used.append(free_symbol(wanted, used))
        return used[-1]

    return fresh


def number(value: float) -> str:
    """Write a number at full precision, so that it can stand anywhere in an expression."""
    if not math.isfinite(value):
        raise ValueError(f"A formula cannot hold the number {value}.")
    text = repr(float(value)).removesuffix(".0")
    return f"({text})" if text.startswith("-") else text


def linear_sum(constant: float, weights: Iterable[float], terms: Iterable[str]) -> str:
    """Write ``constant + weight*term + ...`` at full precision."""
    parts = [f" {'-' if w < 0 else '+'} {number(abs(w))}*{term}" for w, term in zip(weights, terms, strict=True) if w]
    # Brackets around every 50 terms keep a long sum within the nesting limit.
    groups = ["".join(parts[start : start + 50]) for start in range(0, len(parts), 50)]
    return number(constant).strip("()") + "".join(groups[:1]) + "".join(f" + (0{group})" for group in groups[1:])
