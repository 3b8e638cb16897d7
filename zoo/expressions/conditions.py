"""Conditions on rows, such as ``Shape == 'R' and d > 100``. They are parsed and walked, never executed."""

import ast
import operator
import warnings
from collections.abc import Callable
from functools import reduce
from itertools import pairwise
from typing import Any

import numpy as np

from zoo.errors import InputError
from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import MAX_LENGTH, names, pointing_at

_COMPARISONS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}
# A column by its name: as numbers with NaN where a cell has none, or as text with "" where it is blank.
Columns = Callable[[str], np.ndarray]


class Condition:
    """Comparisons joined by ``and``, ``or`` and ``not``. Text is compared by ``==``, ``!=`` or ``in``.

    Examples
    --------
    >>> Condition("d > 100 and d < 2*b").met(lambda name: np.array({"d": [90, 150, np.nan], "b": [99] * 3}[name]), str)
    array([ 0.,  1., nan])
    """

    def __init__(self, text: str) -> None:
        self.text = text.strip().replace("\n", " ")
        try:
            with warnings.catch_warnings(action="ignore"):
                self._tree = ast.parse(self.text[:MAX_LENGTH], mode="eval").body
        except SyntaxError as error:
            hint = "Compare with ==, put text in quotes, and join with and, or and not."
            raise InputError(
                f"Cannot read the condition: {error.msg}. {hint}{pointing_at(self.text, error.offset)}"
            ) from None
        except (RecursionError, MemoryError, ValueError):
            raise InputError("The condition is too long, or nested too deeply.") from None
        self.names: list[str] = []
        self.met(self._noted(np.ones(1)), self._noted(np.array([""])))

    def met(self, numbers: Columns, text: Columns) -> np.ndarray:
        """Return 1 for each row that meets it, 0 for each that does not, and NaN where a missing number decides."""
        return self._truth(self._tree, numbers, text)

    def _noted(self, stand_in: np.ndarray) -> Columns:
        def column(name: str) -> np.ndarray:
            self.names += [name] if name not in self.names else []
            return stand_in

        return column

    def _truth(self, node: ast.expr, numbers: Columns, text: Columns) -> np.ndarray:
        match node:
            case ast.BoolOp(op=ast.And(), values=parts):
                return reduce(_both, (self._truth(part, numbers, text) for part in parts))
            case ast.BoolOp(values=parts):
                return 1 - reduce(_both, (1 - self._truth(part, numbers, text) for part in parts))
            case ast.UnaryOp(op=ast.Not(), operand=part):
                return 1 - self._truth(part, numbers, text)
            case ast.Compare(
                left=left, ops=[ast.In() | ast.NotIn() as how], comparators=[ast.List() | ast.Tuple() as items]
            ):
                differs = (self._compared(left, ast.NotEq(), item, numbers, text) for item in items.elts)
                outside = reduce(_both, differs, np.ones(1))
                return outside if isinstance(how, ast.NotIn) else 1 - outside
            case ast.Compare(left=left, ops=ops, comparators=others) if all(type(op) in _COMPARISONS for op in ops):
                pairs = zip(pairwise([left, *others]), ops, strict=True)
                return reduce(_both, (self._compared(one, op, other, numbers, text) for (one, other), op in pairs))
        raise self._error("A comparison is needed, such as d > 100", node)

    def _compared(self, one: ast.expr, op: ast.cmpop, other: ast.expr, numbers: Columns, text: Columns) -> np.ndarray:
        compare = _COMPARISONS[type(op)]
        for column, word in ((one, other), (other, one)):
            if isinstance(word, ast.Constant) and isinstance(word.value, str | bool):
                if not isinstance(column, ast.Name) or not isinstance(op, ast.Eq | ast.NotEq):
                    raise self._error("Text can only be compared with a column, by == or !=", word)
                cells = text(column.id).astype(str)
                if isinstance(word.value, bool):
                    cells = np.where(np.isin(np.strings.lower(cells), ["true", "1"]), "True", "False")
                return compare(cells, str(word.value).strip()).astype(float)
        left, right = self._number(one, numbers), self._number(other, numbers)
        return np.where(np.isnan(left + right), np.nan, compare(left, right))

    def _number(self, node: ast.expr, numbers: Columns) -> np.ndarray:
        formula = ast.get_source_segment(self.text, node) or ""
        try:
            wanted = names(formula)
        except InputError as error:
            raise self._error(str(error).partition("\n")[0].rstrip("."), node) from None
        return np.atleast_1d(evaluate(formula, {name: numbers(name) for name in wanted})).astype(float)

    def _error(self, cause: str, node: ast.expr) -> InputError:
        place = len(self.text.encode()[: node.col_offset].decode()) + 1
        return InputError(f"{cause}.{pointing_at(self.text, place)}")


def _both(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return np.where((one == 0) | (other == 0), 0.0, one * other)
