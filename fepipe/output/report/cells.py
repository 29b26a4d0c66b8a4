"""The report's cells and tables, in one language."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from fepipe.output.language.wording import ABSENT, Wording
from fepipe.output.tables import Cell, Table
from fepipe.results.position import PatchResult
from fepipe.results.run import LoadCaseResult, RunResult
from fepipe.results.sweep import SweptPosition

_LONGEST_WORD = 26  # characters; a name beyond this may break anywhere rather than widen its table


def outcome(patch: PatchResult | SweptPosition) -> str:
    return "marginal" if patch.marginal and patch.verdict == "pass" else patch.verdict


class Cells:
    """Makes tables in one language."""

    def __init__(self, words: Wording) -> None:
        self.words = words

    def table(self, columns: str, rows: Iterable[Sequence[Cell]]) -> Table:
        """Make a table. `columns` are keys of the catalogue's [column], with spaces between."""
        headings = [self.words.say(f"column.{name}") for name in columns.split()]
        return Table(headings, [list(row) for row in rows])

    def under_each_load(
        self,
        columns: str,
        result: RunResult,
        rows_of: Callable[[LoadCaseResult], Iterable[Sequence[Cell]]],
    ) -> Table:
        """Make a table of the rows of every load case, under its name if there are several."""
        rows: list[Sequence[Cell]] = []
        for load_case in result.bases:
            if (own := list(rows_of(load_case))) and len(result.bases) > 1:
                rows.append([self.say("row.under", load_case.name)])
            rows += own
        return self.table(columns, rows)

    def verbatim(self, text: str) -> Cell:
        """Make a cell of a user's own words, which the page does not typeset."""
        cell = self.text(text)
        return replace(cell, style=f"{cell.style} verbatim")

    def text(self, text: str | None) -> Cell:
        """Make a cell of a name, or of what is translated already."""
        if not text:
            return Cell(ABSENT, None)
        longest = max(map(len, text.split()), default=0)
        style = "long" if longest > _LONGEST_WORD else "word" if longest == len(text) else ""
        return Cell(text, text, style)

    def say(self, key: str, *values: object) -> Cell:
        return self.text(self.words.say(key, *values))

    def phrase(self, text: str | None) -> Cell:
        return self.text(text and self.words.phrase(text))

    def clause(self, text: str | None) -> Cell:
        cell = self.text(text and self.words.clause(text))
        return replace(cell, style="word") if cell.text.count(" ") < 2 else cell

    def position(self, name: str | None) -> Cell:
        return self.text(name and self.words.name(name))

    def unit(self, symbol: str) -> Cell:
        return self.text(self.words.unit(symbol))

    def sentence(self, text: str | None) -> Cell:
        return self.text(text and self.words.sentence(text))

    def number(self, value: float | None, spec: str = ".3f", times: float = 1) -> Cell:
        scaled = None if value is None else value * times
        return Cell(self.words.number(scaled, spec), scaled, "number")

    def formula(self, text: str) -> Cell:
        return Cell(self.words.formula(text), text, "formula") if text else self.text(None)

    def verdict(self, word: str) -> Cell:
        text = self.words.say(f"outcome.{word}")
        return Cell(text, text, word)

    def standing(self, standing: str) -> Cell:
        if standing == "text":  # the method statement says so once
            return self.text(None)
        text = self.words.say(f"standing.{standing}")
        return Cell(text, text, "inconclusive" if standing == "unconfirmed" else "")
