"""Put a stored result's tables and figures together as pages and as a workbook."""

import dataclasses
import functools
import re
from collections.abc import Callable
from typing import Any

import jinja2

from fepipe.case.bases import basis_name, split
from fepipe.checks.statements import title
from fepipe.output.report import figures, position_tables, rule_tables, typesetting
from fepipe.output.report.cells import Cells, Table, outcome
from fepipe.output.spreadsheet import workbook
from fepipe.output.stored import Stored
from fepipe.output.wording import Wording, capitalised
from fepipe.results.governing import governing_position, severity
from fepipe.results.position import Fields, PatchResult
from fepipe.results.sweep import SWEEP_MAP
from fepipe.results.vtu import read_fields
from fepipe.rules.hull import POLAR_CLASSES
from fepipe.side import build_side

MOST_PICTURED, MOST_SWEPT_CURVES = 24, 3  # positions; there can be hundreds


class Pages:
    def __init__(self, stored: Stored, words: Wording) -> None:
        self._stored, self._words, self._cells = stored, words, Cells(words)
        self._result = result = stored.result
        swept = stored.sweep.patches if stored.sweep and not stored.sweep_only else ()
        self._runs = (*result.patches, *swept)
        self._governing = governing_position(self._runs)
        every_run = dataclasses.replace(result, patches=self._runs)
        self._meshed = governing_position([p for p in result.patches if self._has_fields(p)])
        self._fields: Fields | None = None
        c, case = self._cells, stored.case
        self._tables = {
            "eased": rule_tables.eased(result, c),
            "bases": rule_tables.bases(result, c),
            "positions": position_tables.positions(result, c),
            "basis": rule_tables.basis(stored, c),
            "load": rule_tables.load(result, c),
            "patches": position_tables.patches(
                result, {p.name for p in case.patch} if case else None, c
            ),
            "checks": rule_tables.checks(result, c, every_member=False),
            "renewal": rule_tables.renewal(result, c, every_member=False),
            "steels": rule_tables.materials(case, c),
            "audit": position_tables.audit(result, self._meshed, c),
            "readings": position_tables.readings(result, c),
            "set": position_tables.permanent_set(result, c),
            "stability": position_tables.stability(every_run, c),
            "convergence": position_tables.convergence(result, c),
            "solver": position_tables.solver(every_run, c),
            "warnings": position_tables.warnings(every_run, c),
            "screening": position_tables.screening(result, c),
            "sweep": position_tables.sweep(stored.sweep, c),
            "unconfirmed": rule_tables.unconfirmed(result, c),
        }

    def method(self) -> bytes:
        return self._render("method.html.j2")

    def report(self) -> bytes:
        result, words, stored = self._result, self._words, self._stored
        model = self._drawn(self._model)
        self._tables["supports"] = position_tables.supports(self._fields, self._cells)
        steels = list(dict.fromkeys(rule_tables.steels(stored.case).values()))
        most = MOST_SWEPT_CURVES if stored.sweep_only else MOST_PICTURED
        worst = {patch.name for patch in sorted(result.patches, key=severity)[:most]}
        return self._render(
            "report.html.j2",
            findings=self._findings(),
            headline=self._headline(),
            banner=self._banner_style(),
            audited=self._meshed,
            not_applicable=self._not_applicable(),
            not_checked=self._not_checked(),
            workings=rule_tables.workings(result, words),
            model=model,
            material_curve=figures.material_curve(steels, words) if steels else None,
            positions=[self._position(patch) for patch in result.patches if patch.name in worst],
            sweep=stored.sweep,
            sweep_map=self._sweep_map(),
            case_text=stored.case_text,
        )

    def workbook(self) -> bytes:
        """The page's tables in full, after the verdict and all that qualifies it."""
        result, c, say = self._result, self._cells, self._words.say
        notes = {
            "verdict": [self._headline(), *self._findings()],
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
            "renewal": rule_tables.renewal(result, c, every_member=True),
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

    def _caveats(self) -> list[str]:
        """What a reader of the word PASS alone must not miss."""
        found = {"marginal": any(p.marginal for p in self._runs), "eased": self._result.eased}
        return [name for name in found if found[name] and self._result.verdict == "pass"]

    def _headline(self) -> str:
        keys = (self._result.verdict, *self._caveats())
        return ", ".join(self._words.say(f"verdict.{key}") for key in keys)

    def _banner_style(self) -> str:
        return "marginal" if self._caveats() else self._result.verdict

    def _findings(self) -> list[str]:
        result, words, patch = self._result, self._words, self._governing
        reason = result.reason
        for check_id in sorted({check.id for check in result.checks}, key=len, reverse=True):
            reason = re.sub(rf"(?<![\w.]){re.escape(check_id)}\b", title(check_id), reason)
        lines = [self._sentence(reason)]
        if self._stored.sweep_only:
            lines.append(words.say("text.sweep_only"))
        elif (sweep := self._stored.sweep) is not None:
            swept = words.say("text.sweep", self._sentence(sweep.reason), sweep.weakest)
            lines = [words.say("text.run", lines[0]), swept]
        sweep = self._stored.sweep
        if sweep is not None and (len(result.bases) > 1 or sweep.basis not in POLAR_CLASSES):
            lines += [words.say("text.swept_under", sweep.basis)] if sweep.basis else []
        if result.eased:
            lines.append(words.say("text.eased"))
        if self._stored.holds_another_case:
            lines.append(words.say("text.other_case"))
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
        if marginal := [patch.name for patch in self._runs if patch.marginal]:
            lines.append(words.say("text.marginal", ", ".join(marginal)))
        if result.highest_class:
            lines.append(words.say("text.highest_class", result.highest_class))
        if result.unconfirmed:
            lines.append(words.say("text.unconfirmed"))
        if count := len(self._tables["warnings"].rows):
            lines.append(words.say("text.warnings", count))
        return lines

    def _not_applicable(self) -> list[str]:
        phrase = self._words.phrase
        return [f"{item.name}: {phrase(item.reason)}" for item in self._result.not_applicable]

    def _not_checked(self) -> list[str]:
        return [self._sentence(item) for item in self._result.not_checked]

    def _has_fields(self, patch: PatchResult) -> bool:
        """A sweep stores none, whatever a run left under the same name."""
        return not self._stored.sweep_only and (self._stored.folder / f"{patch.name}.vtu").is_file()

    def _sweep_map(self) -> str | None:
        sweep, case, path = self._stored.sweep, self._stored.case, self._stored.folder / SWEEP_MAP
        if sweep is None:
            return None
        if case is not None:
            swept = next((each for each in split(case) if basis_name(each) == sweep.basis), case)
            return figures.sweep(sweep, build_side(swept), self._words)
        return figures.data_uri(path.read_bytes()) if path.is_file() else None

    def _model(self) -> figures.Plate | None:
        if self._meshed is None:
            return None
        self._fields = read_fields(self._stored.folder, self._meshed.name, [])
        return figures.model(self._fields, self._meshed, self._words)

    def _position(self, patch: PatchResult) -> tuple[PatchResult, str, figures.Plate | str]:
        stored, words = self._stored, self._words
        draw = functools.partial(figures.results, stored, patch, words)
        plate = self._drawn(draw) if self._has_fields(patch) else words.say("text.no_fields")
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
            number=words.number,
            sentence=self._sentence,
            outcome=outcome,
            symbols=typesetting.symbols,
            formula=typesetting.formula,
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
