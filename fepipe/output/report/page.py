"""Put a stored result's tables and figures together as pages and as a workbook."""

import contextlib
import dataclasses
import functools
from collections.abc import Callable, Iterator
from typing import Any

from markupsafe import Markup

from fepipe.errors import InputError
from fepipe.layout.description import Description
from fepipe.output.language.wording import Wording
from fepipe.output.report import figures, position_tables, rule_tables, structure_tables
from fepipe.output.report.banner import banner
from fepipe.output.report.cells import Cells
from fepipe.output.report.rendering import Numbering, page_pieces, title_block
from fepipe.output.stored import Stored, swept_load_case
from fepipe.output.tables import Table
from fepipe.results.governing import governing_position, severity
from fepipe.results.position import PatchResult
from fepipe.results.spreadsheet import workbook
from fepipe.results.sweep import SWEEP_MAP
from fepipe.results.vtu import read_fields
from fepipe.rules.polar.citations import CIRCULAR
from fepipe.rules.polar.formulas.hull import POLAR_CLASSES
from fepipe.side import Side
from fepipe.side.layout import layout_of
from fepipe.side_model.description import describe
from fepipe.side_model.source import side_source

MOST_CURVES, MOST_SWEPT_CURVES, MOST_PICTURED = 8, 3, 3  # positions; there can be hundreds
SECTIONS = (
    "verdict",
    "basis",
    "structure",
    "load",
    "model",
    "positions",
    "stability",
    "solver",
    "search",
)


class Pages:
    def __init__(self, stored: Stored, words: Wording, numbering: Numbering | None = None) -> None:
        """`numbering` is that of a larger document, if this is a part of one."""
        self._stored, self._words, self._cells = stored, words, Cells(words)
        self._numbering = numbering
        self.omissions: list[str] = []  # what had to be left out, in the report's language
        self._result = result = stored.result
        every_run = dataclasses.replace(result, patches=stored.runs)
        self._meshed = governing_position([p for p in result.patches if stored.has_fields(p)])
        self._side = self._first_side()
        c, case = self._cells, stored.case
        self._described = Description()
        if self._side and case:
            self._described = describe(self._side, case.grillage.scantlings)
        self._tables = {
            **structure_tables.structure(self._described, c),
            "mass": structure_tables.mass(result, c),
            "cleared": position_tables.cleared(result, c),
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
            "errors": position_tables.errors(result, c),
            "set": position_tables.permanent_set(result, c),
            "stability": position_tables.stability(every_run, c),
            "convergence": position_tables.convergence(result, c),
            "solver": position_tables.solver(every_run, c),
            "warnings": position_tables.warnings(every_run, c),
            "screening": position_tables.screening(result, c),
            "sweep": position_tables.sweep(stored.sweep, c),
            "unconfirmed": rule_tables.unconfirmed(result, c),
        }
        self._banner = banner(stored, words, len(self._tables["warnings"].rows))

    def method(self) -> bytes:
        return b"".join(self._render("method.html.j2", prefix=""))

    def report(self) -> Iterator[bytes]:
        return self._render("report.html.j2", prefix="", **self._chapters())

    def chapters(self, prefix: str) -> Markup:
        """For a ship's report. `prefix` goes before each chapter's number."""
        pieces = self._render("chapters.html.j2", prefix=prefix, **self._chapters())
        return Markup(b"".join(pieces).decode())

    def _chapters(self) -> dict[str, Any]:
        result, words, stored = self._result, self._words, self._stored
        steels = list(dict.fromkeys(rule_tables.steels(stored.case).values()))
        weakest = sorted(result.patches, key=severity)
        weakest = weakest[: MOST_SWEPT_CURVES if stored.sweep_only else MOST_CURVES]
        governing = [p for p in weakest if p is weakest[0] or p.verdict != "pass" or p.marginal]
        if stored.case is None:
            self._omit("text.no_case")
        elif self._side is None:
            self._omit("omitted.structure")
        if lost := self._without_fields():
            self._omit("omitted.fields", ", ".join(f"{patch.name}.vtu" for patch in lost))
        layout = self._side and layout_of(self._side)
        return {
            "omissions": self.omissions,
            "sections": SECTIONS,
            "banner": self._banner,
            "studies": position_tables.studies(result),
            "audited": self._meshed,
            "not_applicable": self._not_applicable(),
            "not_checked": self._not_checked(),
            "drawings": figures.drawings(self._described, layout, result.patches, words)
            if layout
            else [],
            "workings": rule_tables.workings(result, words),
            "mesh": self._mesh(),
            "model": self._drawn(self._model),
            "material_curve": figures.material_curve(steels, words) if steels else None,
            "positions": [self._position(p, p in governing[:MOST_PICTURED]) for p in weakest],
            "coverage_maps": self._coverage_maps(),
            "sweep": stored.sweep,
            "sweep_map": self._sweep_map(),
            "case_text": stored.case_text,
        }

    def workbook(self) -> bytes:
        """The page's tables in full, after the verdict and all that qualifies it."""
        result, c, say = self._result, self._cells, self._words.say
        notes = {
            "verdict": [self._banner.headline, result.name, *self._banner.findings],
            "deviations": map(self._words.sentence, result.deviations),
            "not_applicable": self._not_applicable(),
            "left_out": map(self._words.sentence, result.left_out),
            "not_checked": self._not_checked(),
        }
        rows = ([c.say(f"title.{key}"), c.text(line)] for key in notes for line in notes[key])
        tables: dict[str, Table] = {
            "notes": c.table("item value", rows),
            **self._tables,
            "checks": rule_tables.checks(result, c, every_member=True),
            "renewal": rule_tables.renewal(result, c, every_member=True),
            "audit": position_tables.audit(result, None, c),
            "coverage": position_tables.coverage(result, c),
            "curves": position_tables.curves(result, c),
        }
        return workbook({say(f"table.{name}"): t.values() for name, t in tables.items() if t.rows})

    def _omit(self, key: str, *values: object) -> str:
        if (text := self._words.say(key, *values)) not in self.omissions:
            self.omissions.append(text)
        return text

    def _without_fields(self) -> list[PatchResult]:
        """The positions whose fields a run stored, and which the folder has lost."""
        stored = self._stored
        solved = () if stored.sweep_only else (p for p in self._result.patches if p.elements)
        return [patch for patch in solved if not stored.has_fields(patch)]

    def _not_applicable(self) -> list[str]:
        phrase, position = self._words.phrase, self._words.position
        return [
            f"{position(item.name)}: {phrase(item.reason)}" for item in self._result.not_applicable
        ]

    def _not_checked(self) -> list[str]:
        return list(dict.fromkeys(rule_tables.not_checked(self._stored, self._words)))

    def _first_side(self) -> Side | None:
        """None without the case, or if this release refuses what an earlier one ran."""
        with contextlib.suppress(InputError):
            return self._stored.load_cases[0].side if self._stored.case else None
        return None

    def _mesh(self) -> str | None:
        if self._side is None or self._stored.case is None or self._stored.is_of_0_1:
            return None
        sizes = side_source(self._stored.load_cases[0]).mesh
        return self._words.say(
            "text.mesh", *(self._words.number(mm, ".0f") for mm in (sizes.fine, sizes.coarse))
        )

    def _other_loads(self) -> list[str]:
        sweep = self._stored.sweep
        names = [
            load_case.name for load_case in self._result.bases if load_case.kind != "polar_class"
        ]
        if self._stored.sweep_only and sweep and sweep.basis not in ("", *POLAR_CLASSES):
            names.append(sweep.basis)
        return names

    def _coverage_maps(self) -> list[tuple[str, str]]:
        """For each load case, its name and its map."""
        result = self._result
        maps = []
        try:
            loads = {each.name: each for each in self._stored.load_cases}
            for each in (each for each in result.bases if each.coverage and each.name in loads):
                layout = loads[each.name].layout
                maps.append((each.name, figures.coverage(each.coverage, layout, self._words)))
        except InputError:  # the workbook has to do for such a side
            self._omit("omitted.map")
        return maps

    def _sweep_map(self) -> str | None:
        sweep, case, path = self._stored.sweep, self._stored.case, self._stored.folder / SWEEP_MAP
        if sweep is None:
            return None
        if case is not None:
            with contextlib.suppress(InputError):  # the stored map has to do for such a side
                return figures.sweep(sweep, swept_load_case(case, sweep).layout, self._words)
        if path.is_file():
            return figures.data_uri(path.read_bytes())
        self._omit("omitted.map")
        return None

    def _model(self) -> figures.Pictures | None:
        if self._meshed is None:
            return None
        fields = read_fields(self._stored.folder, self._meshed.name, [])
        return figures.model(fields, self._meshed, self._words)

    def _position(
        self, patch: PatchResult, is_pictured: bool
    ) -> tuple[PatchResult, str, figures.Pictures | str | None]:
        draw = functools.partial(figures.results, self._stored, patch, self._words)
        pictures: figures.Pictures | str | None = None
        if is_pictured and self._stored.has_fields(patch):
            pictures = self._drawn(draw)
            if not (self._stored.folder / f"{patch.name}.pvd").is_file():
                self._omit("omitted.fields", f"{patch.name}.pvd")
        elif is_pictured and patch in self._without_fields():
            pictures = self._words.say("text.no_fields")
        return patch, figures.curve(patch, self._words), pictures

    def _drawn(self, draw: Callable[[], figures.Pictures | None]) -> figures.Pictures | str:
        """The pictures, or why there are none. They are not worth the report's numbers."""
        try:
            return draw() or self._words.say("text.no_fields")
        except Exception as error:
            return self._omit("text.no_picture", error)

    def _render(self, template: str, **values: Any) -> Iterator[bytes]:
        words, result, case = self._words, self._result, self._stored.case
        source = rule_tables.source(result.rule_edition, words)
        document = case.document.model_dump(exclude_none=True) if case else {}
        values |= {
            "result": result,
            "case": case,
            "tables": self._tables,
            "numbering": self._numbering or Numbering(words),
            "title_block": title_block(document, result.name, source, result.fepipe, words),
            "of_0_1": self._stored.is_of_0_1,
            "earlier": self._stored.earlier_releases,
            "of_circular": result.rule_edition == CIRCULAR,
            "source": source,
            "other_loads": self._other_loads(),
        }
        stamp = f"{result.fepipe}, SHA-256 {result.case_sha256[:16]}"
        return page_pieces(template, words, values, stamp=stamp)
