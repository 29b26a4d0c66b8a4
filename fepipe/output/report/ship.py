"""One report for a whole ship: its summary, each side's chapters, and the method once."""

from collections.abc import Iterator
from dataclasses import replace

from markupsafe import Markup
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from fepipe.messages import message
from fepipe.output.curve_plot import number_ticks, plain_style
from fepipe.output.highest_class import class_lines
from fepipe.output.language.wording import Wording
from fepipe.output.report import evidence, position_tables, remarks
from fepipe.output.report.banner import CAVEATS, Banner, Checks, banner, checks, checks_of, margins
from fepipe.output.report.cells import Cells
from fepipe.output.report.figures import svg
from fepipe.output.report.page import Pages
from fepipe.output.report.rendering import Numbering, page_pieces
from fepipe.output.report.title_block import title_block
from fepipe.output.stored import StoredShip
from fepipe.output.tables import Table
from fepipe.results.particulars import Particulars
from fepipe.results.ship import SideSummary
from fepipe.results.spreadsheet import workbook
from fepipe.verdicts import WORST_FIRST

_COLOURS = {"pass": "#bfe3c8", "fail": "#f3b9b6", "inconclusive": "#f7dfa8"}
_OF_THE_WEAKEST_SIDE = ("governing", "capacity", "mode")


class ShipPages:
    def __init__(self, stored: StoredShip, words: Wording) -> None:
        self._stored, self._ship, self._words = stored, stored.result, words
        self.omissions: list[str] = []  # whole once the report has been read to its end
        self._banners: dict[SideSummary, Banner] = {}
        self._deviations: list[remarks.Remark] = []
        self._warnings = [remarks.Remark(words.sentence(text), text) for text in stored.notices]
        self._checks: list[Checks] = []
        self._cases: list[tuple[str, str]] = []
        self._locations: list[list[str | float | None]] = []  # a sheet, with its headings
        shared = ("displacement_t", "upper_ice_waterline_m", "lower_ice_waterline_m")
        self._particulars = Particulars(ship={key: getattr(self._ship, key) for key in shared})
        for number, side in enumerate(self._ship.sides, 2):
            self._take_summary(side, number)

    def _take_summary(self, side: SideSummary, number: int) -> None:
        """Keep what the first page and the annex need of a side, and let its results go."""
        words, name = self._words, side.name
        if (stored := self._stored.read_side(side)) is None:
            text = words.say("omitted.side", side.folder) if side.folder else side.reason
            self._warnings.append(remarks.Remark(words.sentence(text), text, name))
            return
        if not self._banners and stored.result.particulars.ship:
            self._particulars = stored.result.particulars
        self._banners[side] = banner(stored, words)
        self._checks += checks_of(stored.result, words, name)
        for found, own in (
            (self._deviations, remarks.deviations(stored, words)),
            (self._warnings, remarks.warnings(replace(stored, notices=()), words)),
        ):
            found += (each._replace(subject=name) for each in own)
        if stored.case_text:
            self._cases.append((f"{number}. {name}", stored.case_text))
        headings, *rows = position_tables.coverage(stored.result, Cells(words)).values()
        if rows and not self._locations:
            self._locations.append([words.say("column.side"), *headings])
        self._locations += ([name, *row] for row in rows)

    def _banner(self) -> Banner:
        """Return the ship's verdict, with the least margins and what governs the weakest side."""
        ship, words = self._ship, self._words
        each_side = self._banners.values()
        caveats = [key for key in CAVEATS if any(key in each.caveats for each in each_side)]
        governing = [side.governing_margin_percent for side in ship.sides]
        proved = [side.margin_percent for side in ship.sides]
        facts = list(checks(self._checks, words))
        facts += margins(_least(governing), None if None in proved else _least(proved), words)
        weakest = min(ship.sides, key=_severity)
        facts.append(("side", weakest.name))
        if own := self._banners.get(weakest):
            facts += (fact for fact in own.facts if fact[0] in _OF_THE_WEAKEST_SIDE)
        if lines := class_lines(ship.highest_classes, in_full=False):
            said = list(map(words.sentence, lines))
            if ship.polar_class and not any(each.confirmed for each in ship.highest_classes):
                said.append(words.say("text.formulas_alone"))
            facts.append(("highest", " ".join(said)))
        facts.append(("mass", f"{words.number(ship.mass_t, '.2f')} {words.say('ship.tonnes')}"))
        reasons = [words.sentence(ship.reason)]
        if weakest.verdict != "pass":
            reasons.append(f"{weakest.name}: {words.sentence(weakest.reason)}")
        if ship.ice_classes:
            reasons.append(words.say("text.supporting", ", ".join(ship.ice_classes)))
        return Banner(ship.verdict, caveats if ship.verdict == "pass" else [], reasons, facts)

    def report(self, has_model: bool = False) -> Iterator[bytes]:
        """Yield the page in pieces, so that only one side is in memory at a time."""
        numbering, names = Numbering(self._words), {side.name for side in self._ship.sides}
        chapters = (
            self._chapters(side, n, numbering) for n, side in enumerate(self._ship.sides, 2)
        )
        return self._render(
            "ship.html.j2",
            numbering=numbering,
            chapters=chapters,
            banner=self._banner(),
            deviations=remarks.lines(self._deviations, self._words, names),
            warnings=remarks.lines(self._warnings, self._words, names),
            cases=self._cases,
            has_model=has_model,
        )

    def method(self) -> bytes:
        return b"".join(self._render("method.html.j2", numbering=Numbering(self._words)))

    def workbook(self) -> bytes:
        sheets = {"ship.sides": self._sides().values(), "table.coverage": self._locations}
        return workbook({self._words.say(key): rows for key, rows in sheets.items() if rows})

    def _chapters(self, side: SideSummary, number: int, numbering: Numbering) -> Markup | None:
        if side.folder is None:
            return None
        if (stored := self._stored.read_side(side)) is None:
            self.omissions.append(missing := self._words.say("omitted.side", side.folder))
            return Markup('<p class="inconclusive">{}</p>').format(missing)
        pages = Pages(stored, self._words, numbering)
        chapters = pages.chapters(f"{number}.")
        self.omissions += (f"{side.name}: {each}" for each in pages.omissions)
        return chapters

    def _sides(self) -> Table:
        c = Cells(self._words)
        return c.table(
            "part_number side areas extent governing_margin proved_margin unsized_t mass verdict",
            (
                [
                    c.number(number, "d"),
                    c.verbatim(side.name),
                    c.text(", ".join(map(self._words.name, side.areas))),
                    c.phrase(
                        message("detail.reach", axis="x", first=side.x_m[0], last=side.x_m[1])
                    ),
                    c.number(side.governing_margin_percent, "+.1f"),
                    c.number(side.margin_percent, "+.1f"),
                    c.number(side.mass_before_t, ".2f"),
                    c.number(side.mass_t, ".2f"),
                    c.verdict(side.verdict),
                ]
                for number, side in enumerate(self._ship.sides, 2)
            ),
        )

    def _profile(self) -> str:
        ship, words = self._ship, self._words
        with plain_style():
            figure = Figure((9, 3.0), layout="constrained")
            axes = figure.subplots()
            for number, side in enumerate(ship.sides, 2):
                (aft, fore), (low, high) = side.x_m, side.z_m
                colour = _COLOURS[side.verdict]
                axes.add_patch(Rectangle((aft, low), fore - aft, high - low, fc=colour, ec="0.2"))
                axes.fill_between(
                    side.x_m, *side.ice_belt_m, fc="none", ec="0.45", hatch="///", lw=0
                )
                lines = [f"{number}: {' '.join(map(words.name, side.areas))}"]
                if len(ship.sides) <= 8:
                    lines.append(f"{words.number(side.mass_t, '.1f')} {words.say('ship.tonnes')}")
                label = "\n".join(lines) if len(ship.sides) <= 8 else str(number)
                axes.annotate(
                    label,
                    ((aft + fore) / 2, high),
                    (0, 3),
                    textcoords="offset points",
                    ha="center",
                    size=8,
                )
            waterlines = {"upper": ship.upper_ice_waterline_m, "lower": ship.lower_ice_waterline_m}
            for (name, height), style in zip(waterlines.items(), ("--", ":"), strict=True):
                if height:
                    axes.axhline(height, color="#0b5394", ls=style, label=words.say(f"ship.{name}"))
            for verdict in dict.fromkeys(side.verdict for side in ship.sides):
                axes.fill(
                    [], [], fc=_COLOURS[verdict], ec="0.2", label=words.say(f"outcome.{verdict}")
                )
            axes.set(xlabel=words.say("column.x"), ylabel=words.say("column.z"))
            axes.set_xlim(min(0.0, *(side.x_m[0] for side in ship.sides)))
            axes.set_ylim(0, 1.35 * max(side.z_m[1] for side in ship.sides))
            number_ticks(words, axes.xaxis, axes.yaxis)
            figure.legend(loc="outside lower center", ncols=3, frameon=False)
            return svg(figure)

    def _render(self, template: str, **values: object) -> Iterator[bytes]:
        ship, words = self._ship, self._words
        given = replace(self._particulars, document=ship.document)
        classes = [*filter(None, [ship.polar_class]), *ship.ice_classes]
        values |= {
            "result": ship,
            "notices": self._stored.notices,
            "title_block": title_block(ship, given, classes, words),
            "evidence": evidence.tables(Cells(words)),
            "evidence_version": evidence.version(),
            "sides": self._sides(),
            "profile": self._profile,
            "classes": ship.ice_classes,
            "class_readings": ship.readings,
            "by_formulas": bool(ship.ice_classes) and not ship.polar_class,
            "has_mesh": False,  # each side's own report says so
            "is_polar": bool(ship.polar_class),
        }
        return page_pieces(template, words, values, stamp=ship.fepipe)


def _least(margins: list[float | None]) -> float | None:
    return min((each for each in margins if each is not None), default=None)


def _severity(side: SideSummary) -> tuple[int, float]:
    margin = side.governing_margin_percent
    return WORST_FIRST.index(side.verdict), -100.0 if margin is None else margin
