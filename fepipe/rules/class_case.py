"""A class of [ice_class] as a load case: what is the same under every family of classes."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from fepipe.case import Case
from fepipe.errors import InputError
from fepipe.inputs.coordinates import Band
from fepipe.inputs.problems import Key, dotted
from fepipe.layout.layout import Area
from fepipe.messages import message
from fepipe.readings import COLLAPSED_FRAME_FACTOR
from fepipe.rules.admissible import Admissible
from fepipe.rules.class_keys import MIDBODY, TABLE, ClassKeys
from fepipe.rules.design_load import DesignLoad, UniformPatch
from fepipe.rules.finding import ROUNDING, worst_first
from fepipe.rules.framing.hull_form import narrowing
from fepipe.rules.framing.measured_side import MeasuredSide, unread_check
from fepipe.rules.framing.scantlings import Scantlings
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.result import ChapterResult, Eased, Statement
from fepipe.rules.standing import RuleValue
from fepipe.side import Side
from fepipe.side.build import build_side
from fepipe.side.context import SideContext
from fepipe.side.hull_areas import in_model
from fepipe.side.plating import areas_of
from fepipe.side.strengthening import Areas, HullArea, Strengthening, missing_height_m
from fepipe.side.structure import TYPED_MM, Zone
from fepipe.units import MM_PER_M

if TYPE_CHECKING:
    from fepipe.assess.capacity.criteria import Criterion, TwoTangents

Keys = TypeVar("Keys", bound=ClassKeys)

_TYPED_M = TYPED_MM / MM_PER_M
_ANY_WATERLINE_M = 10.0  # high enough that the baseline cuts no belt


class ClassArea(NamedTuple):
    """A band of the shell beside the ice belt, in m above the baseline."""

    label: str
    band: Band  # it may reach beyond the panel, and an earlier area goes before it
    is_strengthened: bool = True  # False if it has no patch, though its frames may be loaded


class Clauses(NamedTuple):
    """Where the rule says what the shared guards enforce."""

    belt: str
    span: str
    ends: str


class ClassCase(CaseLoad, Generic[Keys]):
    """A family gives its areas, wear, patches and formulas. The formulas decide the verdict."""

    kind = "ice_class"
    borrows_method = formulas_decide = True
    clauses: Clauses

    def __init__(self, case: Case, table: Keys, *, default_areas: bool = True) -> None:
        super().__init__(case, table.name, self.edition, f"{table.name.replace(' ', '-')}-")
        self.table, self._default_areas = table, default_areas
        if "reserve_factor" not in case.limits.model_fields_set:
            self.reserve_factor = 1.0

    @property
    @abstractmethod
    def belt_label(self) -> str:
        """The label of the ice belt in this region. Results and messages show labels."""

    @abstractmethod
    def belt_by(self, lower_m: float, upper_m: float) -> Band | None:
        """Return the ice belt that these waterlines give, or None if the case lacks the data."""

    def least_belt_m(self) -> float:
        """Return the height of the belt where both waterlines coincide."""
        belt = self.belt_by(_ANY_WATERLINE_M, _ANY_WATERLINE_M)
        assert belt is not None
        return round(belt[1] - belt[0], 6)

    def areas_beside(self, belt: Band) -> Sequence[ClassArea]:
        """Return the rule's other areas in this region, so that no shell is left undescribed."""
        return ()

    def areas_of_ship(self) -> Sequence[str]:
        """Return the labels of all areas of the whole ship that this class strengthens."""
        return (self.belt_label,)

    @abstractmethod
    def wear(self, label: str) -> RuleValue:
        """Return the shell's wear addition in an area, in mm."""

    @abstractmethod
    def patch(self, label: str) -> UniformPatch | None:
        """Return the patch of the nonlinear calculation in an area, or None if it has none."""

    @abstractmethod
    def scantlings(self) -> Scantlings:
        """Return the rule's formulas, applied to `side`."""

    def not_checked(self) -> Sequence[Statement]:
        """Return what the rule asks for and `scantlings` does not check."""
        return ()

    def eased_by_keys(self) -> Sequence[Eased]:
        """Return the family's own keys that ask less than the rule does."""
        return ()

    def has_belt(self) -> bool:
        """Say whether the class strengthens the belt in this region."""
        return True

    @cached_property
    def side(self) -> Side:
        key, band = self._belt
        named = (HullArea(key, self.belt_label, band, self.has_belt()),) if key else ()
        strengthening = Strengthening(
            named,
            self.table.wear_addition_mm,
            self.wear,
            self._completed,
            takes_wear_of_plates=not self.case.ship.polar_class,
        )
        return build_side(self.case, strengthening)

    def area_load(self, region: str) -> DesignLoad | None:
        is_loaded = any(zone.region == region and zone.is_strengthened for zone in self.side.zones)
        patch = self.patch(region) if is_loaded else None
        return patch.in_area(region, self.side.web_frame_spacing_m) if patch else None

    @cached_property
    def loaded_areas(self) -> dict[Area, DesignLoad]:
        areas: tuple[Area, ...] = self.side.zones  # `fepipe check` needs no whole layout
        if not (found := {area: load for area in areas if (load := self.area_load(area.region))}):
            raise InputError(
                f"{TABLE}: class {self.name} strengthens no part of this panel, so there is no ice "
                "load to assess. Check the region, and the panel's height above the baseline."
            )
        return found

    def checks(self) -> ChapterResult:
        if isinstance(self.side, MeasuredSide) and not self.side.is_regular:
            unread = unread_check("mesh.class_formulas", "irregular_mesh", self.clauses.span)
            found = (replace(unread, basis=self.name),)
            return ChapterResult(
                found, contradictions=self.load_deviations(), covers_scantlings=True
            )
        scantlings = self.scantlings()
        frames = scantlings.eased_frames(self.clauses.span, self.clauses.ends)
        return ChapterResult(
            worst_first(
                replace(each, basis=self.name) for each in scantlings.checks(remedies=True)
            ),
            tuple(self.not_checked()),
            eased=(*self.eased_in_model(), *frames, *self.eased_by_keys()),
            contradictions=self.load_deviations(),
            covers_scantlings=True,
        )

    def demands(self, required_mpa: float, reading: TwoTangents) -> list[Criterion]:
        """The formulas decide, so the nonlinear calculation has only to show no collapse."""
        from fepipe.assess.capacity.frames import FramesHold
        from fepipe.assess.capacity.no_collapse import HeldPressure, NoCollapse

        return [
            NoCollapse(required_mpa, HeldPressure(reading.near, reading.far), self.reserve_factor),
            FramesHold(required_mpa, COLLAPSED_FRAME_FACTOR),
        ]

    def admissible(self) -> Admissible:
        return self.scantlings()

    def eased_in_model(self) -> tuple[Eased, ...]:
        """Return the case's own wear additions that are less than the rule's."""
        side, found = self.side, []
        for strake in side.strakes:
            additions = (self.wear(zone.region) for zone in areas_of(strake, side.zones))
            rule = max(additions, key=lambda each: each.value)
            if strake.gauged_thickness is None and 0 < strake.addition < rule.value - ROUNDING:
                key = f"{TABLE if self.table.wear_addition_mm else strake.key}.wear_addition_mm"
                found.append(Eased(key, rule.clause, rule.name, rule.value, strake.addition, "mm"))
        return tuple(dict.fromkeys(found))

    def load_deviations(self) -> tuple[str, ...]:
        """Return what bars a pass: a contradiction in the case, or too small a panel."""
        return (*self._contradictions(), *self._misplaced(), *self._left_outside())

    @cached_property
    def _by_waterlines(self) -> Band | None:
        """The belt by the waterlines. One waterline alone gives a part of it."""
        ship = self.case.ship
        lower = ship.lower_ice_waterline_m or ship.upper_ice_waterline_m
        upper = ship.upper_ice_waterline_m or lower
        return self.belt_by(lower, upper) if lower and upper and self._default_areas else None

    @cached_property
    def _belt(self) -> tuple[Key, Band]:
        """The ice belt, and the key that gives it. The key is empty if the waterlines do."""
        ship, given = self.case.ship, self.case.grillage.ice_belt_m
        by_rule = self._by_waterlines if ship.has_both_waterlines else None
        if self.table.belt_m:
            return (TABLE, "belt_m"), self.table.belt_m
        if by_rule and (ship.polar_class or not given):  # a given belt is the Polar Class's
            return (), by_rule
        if not (given or ship.belt_by_waterlines_m):
            raise InputError(
                f"{TABLE}.belt_m: is missing, and the case lacks what the belt of {self.name} "
                f"follows from ({self.clauses.belt}). Add ship.breadth_m, or [bottom, top]."
            )
        return (self.case.structure_key, "ice_belt_m"), self.case.ice_belt_m

    def _completed(self, context: SideContext, named: Sequence[Zone]) -> Areas:
        """Add what the rule strengthens in the panel, beside the belt that the case may name."""
        _, belt = self._belt
        by_rule, zones = self._by_waterlines, list(named)
        wanted = [] if named else [ClassArea(self.belt_label, belt, self.has_belt())]
        wanted += self.areas_beside(belt) if self._default_areas else ()
        for label, band, is_strengthened in wanted:
            low, high = in_model(context, band)
            bottom, top = max(low, 0.0), min(high, context.height)
            parts = [Zone(0.0, context.length, bottom, top, label, is_strengthened, not zones)]
            for taken in zones if top > bottom else ():
                parts = [left for part in parts for left in part.without(taken)]
            zones += (part for part in parts if part.top - part.bottom > TYPED_MM)
        if not zones:
            raise InputError(
                f"ship.upper_ice_waterline_m: the waterlines put the ice belt of {self.name} at "
                f"z = {belt[0]:g} to {belt[1]:g} m, and none of the class's areas is in the panel. "
                "If it is not measured from the baseline, give grillage.coordinates.bottom_z_m."
            )
        return Areas(tuple(zones), by_rule and in_model(context, by_rule))

    def _misplaced(self) -> Iterator[str]:
        """Yield a sentence if the Polar Class or the shell's shape puts the panel elsewhere.

        The rules draw their borders differently, so only parts that cannot meet contradict.
        """
        ship, own, label = (
            self.case.ship,
            self.table.parts,
            self.table.region or self.table.regions[0],
        )
        areas = (
            (ship.polar_region, *(z.region for z in self.case.grillage.zone))
            if ship.polar_class
            else ()
        )
        for area in dict.fromkeys(areas):
            if all(abs(part - each) > 1 for part in ship.parts_of(area) for each in own):
                yield message(
                    "deviation.regions_differ", area=area, region=label, name=self.table.name
                )
        if MIDBODY in own:
            yield from narrowing(ship, self.side, f"{TABLE}.region", label)

    def _left_outside(self) -> Iterator[str]:
        """Yield a sentence for each boundary that keeps the web frames from being checked."""
        side, ends = self.side, self.side.boundaries
        if "stringer" in (ends.bottom, ends.top):
            yield message("deviation.ends_on_stringer")
        if "web_frame" in (ends.aft, ends.fore) and not side.of_kind("web_frame"):
            yield message("deviation.ends_on_web_frames")

    def _short_belt(self) -> Iterator[str]:
        """Yield a sentence for a belt that no waterlines could give, unless it fills the panel."""
        (key, (bottom, top)), least = self._belt, self.least_belt_m()
        if missing_height_m(self.case, (bottom, top), least):
            yield message(
                "deviation.short_belt",
                key=dotted(key),
                height=round(top - bottom, 6),
                least=least,
                clause=self.clauses.belt,
            )

    def _contradictions(self) -> Iterator[str]:
        if self._by_waterlines is None:
            yield from self._short_belt() if self._default_areas and self.has_belt() else ()
            return
        (key, (bottom, top)), (low, high) = self._belt, self._by_waterlines
        side, cited = self.side, {"low": low, "high": high, "clause": self.clauses.belt}
        lowest, highest = (side.axes.drawing_m(0, z)[1] for z in (0.0, side.height))
        is_short = bottom > max(low, lowest) + _TYPED_M or top < min(high, highest) - _TYPED_M
        if is_short or bottom >= high or top <= low:
            yield message(
                "deviation.belt_against_waterlines",
                key=dotted(key),
                bottom=bottom,
                top=top,
                **cited,
            )
        for edge in side.boundaries_in_belt:
            yield message("deviation.boundary_in_belt", z=side.axes.drawing_m(0, edge)[1], **cited)
