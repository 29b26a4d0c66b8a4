"""Put a stored result's tables and figures together as pages and as a workbook."""

import dataclasses
import functools
from collections.abc import Callable, Iterator
from typing import Any

from markupsafe import Markup

from fepipe.layout.description import Description
from fepipe.output.language.wording import Wording
from fepipe.output.report import (
    evidence,
    figures,
    position_tables,
    remarks,
    rule_tables,
    structure_tables,
)
from fepipe.output.report.banner import banner
from fepipe.output.report.cells import Cells
from fepipe.output.report.rendering import Numbering, page_pieces
from fepipe.output.report.title_block import title_block
from fepipe.output.stored import Stored
from fepipe.output.tables import Table
from fepipe.results.governing import governing_position, severity
from fepipe.results.position import PatchResult
from fepipe.results.run import RunResult
from fepipe.results.spreadsheet import workbook
from fepipe.results.sweep import SWEEP_MAP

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
        """Make the tables. `numbering` is that of a larger document, if this is a part of one."""
        self._stored, self._words, self._cells = stored, words, Cells(words)
        self._numbering = numbering
        self.omissions: list[str] = []  # what had to be left out, in the report's language
        self._result = result = stored.result
        every_run = dataclasses.replace(result, patches=stored.solved)
        self._meshed = governing_position(list(filter(stored.has_fields, stored.meshed)))
        self._lost = [patch for patch in stored.meshed if not stored.has_fields(patch)]
        c = self._cells
        self._tables = {
            **structure_tables.structure(result.description or Description(), c),
            "mass": structure_tables.mass(result, c),
            "cleared": position_tables.cleared(result, c),
            "eased": rule_tables.eased(result, c),
            "bases": rule_tables.bases(result, c),
            "positions": position_tables.positions(result, c),
            "basis": rule_tables.basis(result, c),
            "load": rule_tables.load(result, c),
            "patches": position_tables.patches(result, c),
            "checks": rule_tables.checks(result, c, every_member=False),
            "renewal": rule_tables.renewal(result, c, every_member=False),
            "steels": rule_tables.steels(result, c),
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
            "unprinted": rule_tables.unprinted(result, c),
        }
        self._banner = banner(stored, words)
        self._warnings = remarks.lines(remarks.warnings(stored, words), words)

    def method(self) -> bytes:
        return b"".join(self._render("method.html.j2", prefix=""))

    def report(self, has_model: bool = False) -> Iterator[bytes]:
        return self._render("report.html.j2", prefix="", has_model=has_model, **self._chapters())

    def chapters(self, prefix: str) -> Markup:
        """Return the chapters for a ship's report, with `prefix` before each one's number."""
        pieces = self._render("chapters.html.j2", prefix=prefix, **self._chapters())
        return Markup(b"".join(pieces).decode())

    def _chapters(self) -> dict[str, Any]:
        result, words, stored = self._result, self._words, self._stored
        steels, sizes = result.particulars.steels, result.particulars.mesh_sizes_mm
        weakest = sorted(result.patches, key=severity)
        weakest = weakest[: MOST_CURVES if stored.run else MOST_SWEPT_CURVES]
        governing = [p for p in weakest if p is weakest[0] or p.verdict != "pass" or p.marginal]
        if stored.case_text is None:
            self._omit("text.no_case")
        drawings = []
        if result.description and (layout := result.bases[0].layout):
            drawings = figures.drawings(result.description, layout, result.patches, words)
        else:
            self._omit("omitted.structure")
        if self._lost:
            self._omit("omitted.fields", ", ".join(f"{patch.name}.vtu" for patch in self._lost))
        return {
            "omissions": self.omissions,
            "sections": SECTIONS,
            "banner": self._banner,
            "deviations": remarks.lines(remarks.deviations(stored, words), words),
            "warnings": self._warnings,
            "stations": remarks.stations(result, words),
            "bounds": list(position_tables.bounds(result, words)),
            "studies": position_tables.studies(result),
            "audited": self._meshed,
            "not_applicable": self._not_applicable(),
            "not_checked": self._not_checked(),
            "drawings": drawings,
            "is_rebuilt": stored.is_rebuilt,
            "workings": rule_tables.workings(result, words),
            "mesh": sizes and words.say("text.mesh", *(words.number(mm, ".0f") for mm in sizes)),
            "model": self._drawn(self._model),
            "material_curve": figures.material_curve(steels, words) if steels else None,
            "positions": [self._position(p, p in governing[:MOST_PICTURED]) for p in weakest],
            "coverage_maps": self._coverage_maps(),
            "sweep": stored.sweep,
            "sweep_map": self._sweep_map(),
            "case_text": stored.case_text,
        }

    def workbook(self) -> bytes:
        """Return the page's tables in full, after the verdict and all that qualifies it."""
        result, c, say = self._result, self._cells, self._words.say
        verdict, caveats, reasons, facts = self._banner
        headline = ", ".join(say(f"verdict.{key}") for key in (verdict, *caveats))
        stated = (f"{say(f'fact.{key}')}: {text}" for key, text in facts)
        notes = {
            "verdict": [headline, result.name, *reasons, *stated],
            "warnings": self._warnings,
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

    def _not_applicable(self) -> list[str]:
        phrase, position = self._words.phrase, self._words.name
        return [
            f"{position(item.name)}: {phrase(item.reason)}" for item in self._result.not_applicable
        ]

    def _not_checked(self) -> list[str]:
        return list(dict.fromkeys(rule_tables.not_checked(self._result, self._words)))

    def _coverage_maps(self) -> list[tuple[str, str]]:
        """Return the name and the map of each load case that has places."""
        covered = [each for each in self._result.bases if each.coverage]
        if not all(each.layout for each in covered):
            self._omit("omitted.map")
        return [
            (each.name, figures.coverage(each.coverage, each.layout, self._words))
            for each in covered
            if each.layout
        ]

    def _sweep_map(self) -> str | None:
        sweep, path = self._stored.sweep, self._stored.path / SWEEP_MAP
        if sweep is None:
            return None
        if layout := sweep.bases[0].layout:
            return figures.sweep(sweep, layout, self._words)
        if path.is_file():
            return figures.data_uri(path.read_bytes())
        self._omit("omitted.map")
        return None

    def _model(self) -> figures.Pictures | None:
        if self._meshed is None:
            return None
        fields = self._stored.read_fields(self._meshed.name, [])
        return figures.model(fields, self._meshed, bool(self._result.mesh_sha256), self._words)

    def _position(
        self, patch: PatchResult, is_pictured: bool
    ) -> tuple[PatchResult, str, str, figures.Pictures | str | None]:
        draw = functools.partial(figures.results, self._stored, patch, self._words)
        pictures: figures.Pictures | str | None = None
        if is_pictured and self._stored.has_fields(patch):
            pictures = self._drawn(draw)
            if not (self._stored.path / f"{patch.name}.pvd").is_file():
                self._omit("omitted.fields", f"{patch.name}.pvd")
        elif is_pictured and patch in self._lost:
            pictures = self._words.say("text.no_fields")
        reason = position_tables.reason(patch, self._words)
        return patch, reason, figures.curve(patch, self._words), pictures

    def _drawn(self, draw: Callable[[], figures.Pictures | None]) -> figures.Pictures | str:
        """Return the pictures, or why there are none. A fault in them must not cost the report."""
        try:
            return draw() or self._words.say("text.no_fields")
        except Exception as error:
            return self._omit("text.no_picture", error)

    def _render(self, template: str, **values: Any) -> Iterator[bytes]:
        words, result = self._words, self._result
        classes = [each for each in result.bases if each.formulas_decide]
        values |= {
            "result": result,
            "tables": self._tables,
            "numbering": self._numbering or Numbering(words),
            "title_block": title_block(result, result.particulars, _class_names(result), words),
            "evidence": evidence.tables(self._cells),
            "evidence_version": evidence.version(),
            "notices": self._stored.notices,
            "other_loads": [b.name for b in result.bases if b.borrows_method and b not in classes],
            "classes": [each.name for each in classes],
            "class_readings": [reading for each in classes for reading in each.readings],
            "by_formulas": bool(classes) and len(classes) == len(result.bases),
            "has_mesh": bool(result.mesh_sha256),
            "is_polar": not (result.bases and all(each.borrows_method for each in result.bases)),
        }
        stamp = f"{result.fepipe}, SHA-256 {result.case_sha256[:16]}"
        return page_pieces(template, words, values, stamp=stamp)


def _class_names(result: RunResult) -> list[str]:
    given = result.particulars
    return list(filter(None, [given.ship.get("polar_class"), given.ice_class.get("name")]))
