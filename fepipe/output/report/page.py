"""Put a stored result's tables and figures together as pages and as a workbook."""

import re
from collections.abc import Callable
from typing import Any

import jinja2
from markupsafe import Markup, escape

from fepipe.output.report import figures, position_tables, rule_tables
from fepipe.output.report.cells import Cells, Table, outcome
from fepipe.output.spreadsheet import workbook
from fepipe.output.stored import Stored
from fepipe.output.wording import Wording, capitalised
from fepipe.results.governing import governing_position, severity
from fepipe.results.position import Fields, PatchResult
from fepipe.results.vtu import read_fields

MOST_PICTURED = 12  # positions; a sweep can have hundreds
SWEEP_MAP = "sweep.png"


class Pages:
    def __init__(self, stored: Stored, words: Wording) -> None:
        self._stored, self._words, self._cells = stored, words, Cells(words)
        self._result = result = stored.result
        self._governing = governing_position(result.patches)
        self._meshed = governing_position([p for p in result.patches if self._has_fields(p)])
        self._fields: Fields | None = None
        c, case = self._cells, stored.case
        self._tables = {
            "positions": position_tables.positions(result, c),
            "basis": rule_tables.basis(stored, c),
            "load": rule_tables.load(result, c),
            "patches": position_tables.patches(result, c),
            "checks": rule_tables.checks(result, c, every_member=False),
            "steels": rule_tables.materials(case, c),
            "audit": position_tables.audit(result, self._meshed, c),
            "readings": position_tables.readings(result, c),
            "set": position_tables.permanent_set(result, c),
            "stability": position_tables.stability(result, c),
            "convergence": position_tables.convergence(result, c),
            "solver": position_tables.solver(result, c),
            "warnings": position_tables.warnings(result, c),
            "screening": position_tables.screening(result, c),
            "unconfirmed": rule_tables.unconfirmed(result, c),
        }

    def method(self) -> bytes:
        return self._render("method.html.j2")

    def report(self) -> bytes:
        result, words, stored = self._result, self._words, self._stored
        model = self._drawn(self._model)
        self._tables["supports"] = position_tables.supports(self._fields, self._cells)
        steels = list(dict.fromkeys(rule_tables.steels(stored.case).values()))
        worst = {patch.name for patch in sorted(result.patches, key=severity)[:MOST_PICTURED]}
        sweep_map = stored.folder / SWEEP_MAP
        return self._render(
            "report.html.j2",
            findings=self._findings(),
            marginal=any(patch.marginal for patch in result.patches),
            audited=self._meshed,
            not_applicable=self._not_applicable(),
            not_checked=self._not_checked(),
            workings=rule_tables.workings(result, words),
            model=model,
            material_curve=figures.material_curve(steels, words) if steels else None,
            positions=[self._position(patch) for patch in result.patches if patch.name in worst],
            sweep_map=figures.data_uri(sweep_map.read_bytes()) if sweep_map.is_file() else None,
            case_text=stored.case_text,
        )

    def workbook(self) -> bytes:
        """The page's tables in full, after the verdict and all that qualifies it."""
        result, c, say = self._result, self._cells, self._words.say
        notes = {
            "verdict": [say(f"verdict.{result.verdict}"), *self._findings()],
            "deviations": map(self._sentence, result.deviations),
            "not_applicable": self._not_applicable(),
            "left_out": map(self._sentence, result.left_out),
            "not_checked": self._not_checked(),
        }
        rows = ([c.say(f"title.{key}"), c.text(line)] for key in notes for line in notes[key])
        tables: dict[str, Table] = {
            "notes": c.table("item value", rows),
            **self._tables,
            "checks": rule_tables.checks(result, c, every_member=True),
            "audit": position_tables.audit(result, None, c),
            "curves": position_tables.curves(result, c),
        }
        return workbook(
            {
                say(f"table.{name}"): [t.headings, *([cell.value for cell in r] for r in t.rows)]
                for name, t in tables.items()
                if t.rows
            }
        )

    def _findings(self) -> list[str]:
        result, words, patch = self._result, self._words, self._governing
        lines = [self._sentence(result.reason)]
        if patch is not None:
            required = words.number(patch.required_mpa, ".3f")
            if patch.capacity_mpa is None:
                bound = words.number(patch.capacity_lower_bound_mpa, ".3f")
                found = words.say("text.no_capacity", bound, required)
            else:
                capacity = words.number(patch.capacity_mpa, ".3f")
                margin = words.number(position_tables.margin_percent(patch), "+.1f")
                found = words.say("text.margin", capacity, required, margin)
            member = words.phrase(patch.governing_member)
            lines.append(f"{words.say('text.governing', patch.name, member)} {found}")
        if marginal := [patch.name for patch in result.patches if patch.marginal]:
            lines.append(words.say("text.marginal", ", ".join(marginal)))
        if getattr(result, "highest_class", None):
            lines.append(words.say("text.highest_class", result.highest_class))
        if getattr(result, "unconfirmed", None):
            lines.append(words.say("text.unconfirmed"))
        if count := len(self._tables["warnings"].rows):
            lines.append(words.say("text.warnings", count))
        return lines

    def _not_applicable(self) -> list[str]:
        phrase = self._words.phrase
        return [f"{item.name}: {phrase(item.reason)}" for item in self._result.not_applicable]

    def _not_checked(self) -> list[str]:
        return [rule_tables.not_checked(item, self._words) for item in self._result.not_checked]

    def _has_fields(self, patch: PatchResult) -> bool:
        return (self._stored.folder / f"{patch.name}.vtu").is_file()

    def _model(self) -> figures.Plate | None:
        if self._meshed is None:
            return None
        self._fields = read_fields(self._stored.folder, self._meshed.name, [])
        return figures.model(self._fields, self._meshed, self._words)

    def _position(self, patch: PatchResult) -> tuple[PatchResult, str, figures.Plate | str]:
        stored, words = self._stored, self._words
        plate = self._drawn(lambda: figures.results(stored.folder, patch, stored.yield_mpa, words))
        return patch, figures.curve(patch, words), plate

    def _drawn(self, draw: Callable[[], figures.Plate | None]) -> figures.Plate | str:
        """The pictures, or why there are none. They are not worth the report's numbers."""
        try:
            return draw() or self._words.say("text.no_fields")
        except Exception as error:
            return self._words.say("text.no_picture", error)

    def _sentence(self, text: str) -> str:
        return capitalised(self._words.phrase(text))

    def _render(self, template: str, **values: Any) -> bytes:
        words, result = self._words, self._result
        environment = jinja2.Environment(
            loader=jinja2.PackageLoader("fepipe.output.report"),
            autoescape=True,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        environment.filters.update(
            number=words.number, sentence=self._sentence, outcome=outcome, symbols=_symbols
        )
        # The footer is a string in the style sheet, where HTML's escapes do not protect.
        stamp = re.sub(r"[^\w. ,+-]", "", f"{result.fepipe}, SHA-256 {result.case_sha256[:16]}")
        page = environment.get_template(template).render(
            values,
            result=result,
            case=self._stored.case,
            tables=self._tables,
            words=words,
            say=words.say,
            phrase=words.phrase,
            stamp=stamp,
        )
        return page.encode("utf-8", errors="replace")


def _symbols(text: str) -> Markup:
    return escape(text).replace("P_ult", Markup("P<sub>ult</sub>"))
