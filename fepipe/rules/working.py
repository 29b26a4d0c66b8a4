"""A formula with its numbers put in, so that a surveyor can follow a result by hand."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

_SYMBOL = re.compile(
    r"[A-Za-z]\w*+(?!\()"
)  # a function keeps its name, even if its result has it too


@dataclass(frozen=True)
class Step:
    """One step: `symbol` = `formula` = `numbers` = `value` `unit`. Angles are in degrees."""

    symbol: str
    formula: str
    numbers: str
    value: float
    unit: str = ""

    @property
    def equation(self) -> str:
        """The step in symbols and in numbers, without its result."""
        return " = ".join(dict.fromkeys((self.symbol, self.formula, self.numbers)))

    def __str__(self) -> str:
        result = f"{self.value:.5g}"
        equation = self.equation if self.numbers == result else f"{self.equation} = {result}"
        return f"{equation} {self.unit}".rstrip()


class Working:
    """Collects the steps of a calculation, each written with the numbers known by then."""

    def __init__(self, **known: float) -> None:
        self._known = known
        self._steps: list[tuple[str, str, float, str]] = []

    def let(self, symbol: str, formula: str, value: float, unit: str = "") -> float:
        self._steps.append((symbol, formula, value, unit))
        self._known[symbol] = value
        return value

    @property
    def value(self) -> float:
        """The result, which is the last step."""
        return self._steps[-1][2]

    @property
    def unit(self) -> str:
        return self._steps[-1][3]

    @property
    def steps(self) -> tuple[Step, ...]:
        """The steps, written on demand since a search for a section needs only the value."""
        return tuple(
            Step(symbol, formula, _SYMBOL.sub(self._number, formula), value, unit)
            for symbol, formula, value, unit in self._steps
        )

    def _number(self, symbol: re.Match[str]) -> str:
        if symbol[0] not in self._known:
            return symbol[0]
        value = self._known[symbol[0]]
        return f"({value:.5g})" if value < 0 else f"{value:.5g}"


class OutOfRange(ValueError):
    """The input lies outside a formula, which then has no value. `code` says how."""

    def __init__(self, code: str) -> None:
        super().__init__(code)
        self.code = code


def interpolated(x: float, columns: Sequence[float], row: Sequence[float]) -> float:
    """Read a table linearly. Its first and last columns hold beyond its ends."""
    x = min(max(x, columns[0]), columns[-1])
    right = min(bisect_right(columns, x), len(columns) - 1)
    share = (x - columns[right - 1]) / (columns[right] - columns[right - 1])
    return row[right - 1] + (row[right] - row[right - 1]) * share
