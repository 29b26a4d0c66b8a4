"""The sizes that one scantling may take: the case's stock, or else round steps."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from fepipe.case import Case
from fepipe.checks.finding import PLATE_STEP_MM
from fepipe.checks.overrides import rule_value
from fepipe.errors import InputError
from fepipe.inputs.profiles.profile import Profile, catalogue
from fepipe.messages import message
from fepipe.rules.polar import stability
from fepipe.sizing.scantlings import Scantling, Size

SIZE_STEP_MM = 10
LEAST_NET_MM, THICKEST_MM = 4.0, 80.0
SHALLOWEST_MM, DEEPEST_MM, NARROWEST_MM, WIDEST_MM = 60, 2500, 40, 600
MOST_SLENDER = 100  # a web's height over its net thickness, where no clause asks for less
# A web's height over its flange's width, at most. A narrower flange hardly holds the web's edge,
# and needs small elements all along the member.
HEIGHT_OVER_FLANGE = 5
_FLANGE_OVER_WEB = 2  # in thickness, at most, so that the two can be welded together

_DEFAULT_RANGE = message("sizing.range")


class Stock:
    """A welded flange is as thin as its width allows, and no thinner than its web."""

    def __init__(self, case: Case, scantling: Scantling) -> None:
        self._case, self._scantling, start = case, scantling, scantling.start
        least, least_key = self._bound("least_thickness_mm")
        plates, plates_key = self._bound("plates_mm")
        self._deepest, self._deepest_key = self._bound("greatest_depth_mm")
        self._least = max(least or 0.0, scantling.addition_mm + (1 if plates else LEAST_NET_MM))
        steps = (PLATE_STEP_MM * n for n in range(1, int(THICKEST_MM / PLATE_STEP_MM) + 1))
        self._plates = sorted(each for each in set(plates or steps) if each >= self._least)
        self._thickness_keys = (least_key if least else plates_key), plates_key
        self._listed: list[Profile] | None = None
        if isinstance(start, Profile):
            profiles, self._list_key = self._bound("profiles")
            listed = [each for each in profiles or () if each.kind == start.kind]
            if profiles and not listed and self._list_key != "sizing.profiles":
                raise InputError(f"{self._list_key}: has no profile of the kind of {start}.")
            if not listed:
                self._list_key = _DEFAULT_RANGE
            if listed or start.is_bulb:
                allowed = filter(self.allows, listed or catalogue(start.kind))
                self._listed = sorted(allowed, key=lambda each: each.area_mm2)
        if not any(self.series(start, math.inf)):
            raise InputError(f"sizing: its bounds leave no choice for {scantling.keys[0]}.")

    @property
    def is_listed(self) -> bool:
        """Whether it is so short that a search can have all of it at once."""
        is_plate = not isinstance(self._scantling.start, Profile)
        return self._listed is not None or (is_plate and self._thickness_keys[1] != _DEFAULT_RANGE)

    def allows(self, size: Size) -> bool:
        """By the bounds, whether or not it is in a list or on a step."""
        start, only_grows = self._scantling.start, self._scantling.floor_by is not None
        if only_grows and any(a < b for a, b in zip(_sizes(size), _sizes(start), strict=True)):
            return False
        if not isinstance(size, Profile):
            return size >= self._least
        plates = size.as_plates()
        thinnest = min(size.web_thickness_mm, size.flange_thickness_mm or math.inf)
        depth = plates.web_height_mm + plates.flange_thickness_mm
        return thinnest >= self._least and depth <= (self._deepest or DEEPEST_MM)

    def has(self, size: Size) -> bool:
        """Whether the case's own size may stay."""
        if self._listed is not None and self._list_key != _DEFAULT_RANGE:
            return size in self._listed
        is_stock = self._thickness_keys[1] == _DEFAULT_RANGE or self._listed is not None
        thicknesses = {each for each in _sizes(size)[1::2] if each}
        return self.allows(size) and (is_stock or thicknesses <= set(self._plates))

    def series(self, centre: Size, reach: float) -> Iterator[list[Any]]:
        """The sizes within a factor of `reach`. Each series grows stronger in every way."""
        if self._listed is not None:
            yield from ([each] for each in self._listed)
            return
        near = self._plates if self.is_listed else _near(self._plates, _sizes(centre)[1], reach)
        if not isinstance(centre, Profile):
            yield list(filter(self.allows, near))
            return
        heights = range(SHALLOWEST_MM, int(self._deepest or DEEPEST_MM) + 1, SIZE_STEP_MM)
        for web in near:
            flanges = self._flanges(centre, web, reach) if centre.has_flange else [(0.0, 0.0)]
            for height in _near(list(heights), centre.web_height_mm, reach):
                if 4 * web <= height <= MOST_SLENDER * (web - self._scantling.addition_mm):
                    sizes = (_like(centre, height, web, flange) for flange in flanges)
                    yield [each for each in sizes if self.allows(each) and _holds_its_web(each)]

    def steps(self, size: Size, way: int) -> Iterator[tuple[str, Size | str]]:
        """For each of its dimensions, the next size up (+1) or down (-1), or the bound on it."""
        scantling = self._scantling

        def within(found: Size | None, key: str) -> Size | str:
            if found is not None and self.allows(found):
                return found
            if way < 0:
                return scantling.floor_by or key
            return key if found is None else self._deepest_key

        if self._listed is not None:
            assert isinstance(size, Profile)
            beyond = (p for p in self._listed[::way] if way * (p.area_mm2 - size.area_mm2) > 0)
            yield "profile", within(next(beyond, None), self._list_key)
            return
        web = next((t for t in self._plates[::way] if way * (t - _sizes(size)[1]) > 0), None)
        key = self._thickness_keys[way > 0]
        if not isinstance(size, Profile):
            yield "thickness", within(web, key)
            return
        yield "thickness", within(replace(size, web_thickness_mm=web) if web else None, key)
        height = size.web_height_mm + way * SIZE_STEP_MM
        other = replace(size, web_height_mm=height) if height >= SHALLOWEST_MM else None
        yield "depth", within(other, _DEFAULT_RANGE)
        if size.has_flange and way < 0:
            width = size.flange_width_mm - SIZE_STEP_MM
            other = replace(size, flange_width_mm=width)
            is_wide = width >= NARROWEST_MM and _holds_its_web(other)
            yield "flange", within(other if is_wide else None, _DEFAULT_RANGE)

    def _bound(self, name: str) -> tuple[Any, str]:
        """The group's own or else the general one, with its key."""
        sizing, group = self._case.sizing, self._scantling.group
        for table, home in ((getattr(sizing, group), f"sizing.{group}"), (sizing, "sizing")):
            if (value := getattr(table, name, None)) is not None:
                return value, f"{home}.{name}"
        return None, _DEFAULT_RANGE

    def _flanges(self, centre: Profile, web: float, reach: float) -> list[tuple[float, float]]:
        scantling, rule = self._scantling, self._case.rule
        net = web - scantling.addition_mm
        least_width = rule_value(rule, "flange_width_to_web_thickness").value * net
        slenderness = rule_value(rule, "flange_slenderness").value
        widths = range(NARROWEST_MM, WIDEST_MM + 1, SIZE_STEP_MM)
        found = []
        for width in _near(
            [b for b in widths if b >= least_width], centre.flange_width_mm, reach**2
        ):
            outstand = (width - net) / (2 if centre.kind == "T" else 1)
            needed = stability.flange_thickness(
                outstand=outstand, sy=scantling.yield_mpa, slenderness=slenderness
            )
            at = bisect_left(self._plates, max(web, needed.value + scantling.addition_mm))
            if at < len(self._plates) and self._plates[at] <= _FLANGE_OVER_WEB * web:
                found.append((float(width), self._plates[at]))
        return found


def _holds_its_web(size: Profile) -> bool:
    return not size.has_flange or size.web_height_mm <= HEIGHT_OVER_FLANGE * size.flange_width_mm


def _sizes(size: Size) -> tuple[float, ...]:
    """Web height and thickness, then flange width and thickness."""
    if not isinstance(size, Profile):
        return 0.0, size, 0.0, 0.0
    return size.web_height_mm, size.web_thickness_mm, size.flange_width_mm, size.flange_thickness_mm


def _near(values: list[Any], centre: float, reach: float) -> list[Any]:
    """Round the nearest value, if the centre lies outside them."""
    centre = min(values, key=lambda each: abs(each - centre), default=centre)
    return [each for each in values if centre / reach <= each <= centre * reach]


def _like(centre: Profile, height: float, web: float, flange: tuple[float, float]) -> Profile:
    """A rolled angle's height, which is on a step, takes in its flange."""
    is_rolled = centre.is_rolled and height >= flange[0]
    web_height = float(height) - flange[1] * is_rolled
    return Profile(centre.kind, web_height, web, *flange, is_rolled)
