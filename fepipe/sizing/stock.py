"""The sizes that one scantling may take: the case's stock, or else round steps."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from fepipe.case import Case
from fepipe.errors import InputError
from fepipe.inputs.profiles.profile import Profile, catalogue
from fepipe.rules.finding import PLATE_STEP_MM
from fepipe.rules.polar.checks.overrides import rule_value
from fepipe.rules.polar.formulas import stability
from fepipe.sizing.bounds import DEFAULT_RANGE, Bounds
from fepipe.sizing.rolled_angles import ROLLED_ANGLES
from fepipe.sizing.scantlings import Scantling, Size, written

SIZE_STEP_MM = 10
LEAST_NET_MM, THINNEST_MM, THICKEST_MM = 4.0, 6.0, 80.0
SHALLOWEST_MM, DEEPEST_MM, NARROWEST_MM, WIDEST_MM = 60, 2500, 100, 600
MOST_SLENDER = 100  # a web's height over its net thickness, where no clause asks for less
# A web's height over its flange's width, at most. A narrower flange hardly holds the web's edge,
# and needs small elements all along the member.
HEIGHT_OVER_FLANGE = 5
_FLANGE_OVER_WEB = 2  # in thickness, at most, so that the two can be welded together

GENERAL_LIST = "sizing.profiles"


class Stock:
    """The sizes that a scantling may take. A welded flange is as thin as width and web allow."""

    def __init__(self, case: Case, scantling: Scantling) -> None:
        self._case, self._scantling, start = case, scantling, scantling.start
        self._bounds = bounds = Bounds(case, scantling)
        (least, least_key), (plates, plates_key) = bounds.thinnest, bounds.plates
        self._deepest = bounds.deepest.value or DEEPEST_MM
        self._narrowest = bounds.narrowest.value or NARROWEST_MM
        self._least = max(least or 0.0, scantling.addition_mm + (1 if plates else LEAST_NET_MM))
        thinnest = self._least if plates or least else max(self._least, THINNEST_MM)
        steps = (PLATE_STEP_MM * n for n in range(1, int(THICKEST_MM / PLATE_STEP_MM) + 1))
        self._plates = sorted(each for each in set(plates or steps) if each >= thinnest)
        self._thickness_keys = (least_key if least else plates_key), plates_key
        self._listed: list[Profile] | None = None
        self.list_key: str = DEFAULT_RANGE  # of the profiles that it takes
        if isinstance(start, Profile) and (listed := self._profiles_like(start)):
            self._listed = sorted(filter(self.allows, listed), key=lambda each: each.area_mm2)
        if not (self.has(start) or any(self.series(start, math.inf))):
            raise InputError(f"sizing: its bounds leave no choice for {scantling.keys[0]}.")

    @property
    def is_listed(self) -> bool:
        """Whether the stock is so short that a search can have all of it at once."""
        is_plate = not isinstance(self._scantling.start, Profile)
        return self._listed is not None or (is_plate and self._thickness_keys[1] != DEFAULT_RANGE)

    def allows(self, size: Size) -> bool:
        """Say whether the bounds allow a size, whether or not it is in a list or on a step."""
        start, only_grows = self._scantling.start, self._scantling.floor_by is not None
        if only_grows and any(a < b for a, b in zip(_sizes(size), _sizes(start), strict=True)):
            return False
        if isinstance(size, Profile) and size.as_plates().height_mm > self._deepest + 1e-9:
            return False
        thinnest = min(filter(None, _sizes(size)[1::2]))
        return thinnest >= self._least and not any(self._bounds.broken_by(size))

    def has(self, size: Size) -> bool:
        """Say whether the stock has a size, so that the case's own size may stay."""
        if self._listed is not None and self.list_key != DEFAULT_RANGE:
            return size in self._listed
        is_stock = self._thickness_keys[1] == DEFAULT_RANGE or self._listed is not None
        thicknesses = {each for each in _sizes(size)[1::2] if each}
        return self.allows(size) and (is_stock or thicknesses <= set(self._plates))

    def series(self, centre: Size, reach: float) -> Iterator[list[Any]]:
        """Yield series of sizes within a factor of `reach`. Each grows stronger in every way."""
        if self._listed is not None:
            yield from ([each] for each in self._listed)
            return
        near = self._plates if self.is_listed else _near(self._plates, _sizes(centre)[1], reach)
        if not isinstance(centre, Profile):
            yield list(filter(self.allows, near))
            return
        heights = _steps(self._lowest_web(centre), self._deepest)
        for web in near:
            flanges = self._flanges(centre, web, reach) if centre.has_flange else [(0.0, 0.0)]
            for height in _near(heights, centre.web_height_mm, reach):
                if 4 * web <= height <= MOST_SLENDER * (web - self._scantling.addition_mm):
                    sizes = (Profile(centre.kind, height, web, *flange) for flange in flanges)
                    yield [each for each in sizes if self.allows(each) and _holds_its_web(each)]

    def steps(self, size: Size, way: int) -> Iterator[tuple[str, Size | str]]:
        """Yield, for each dimension, the next size up (+1) or down (-1), or the bound on it."""
        scantling = self._scantling

        def within(found: Size | None, key: str) -> Size | str:
            if found is not None and self.allows(found):
                return found
            if way < 0:
                return scantling.floor_by or key
            return key if found is None else self._bounds.deepest.key

        if self._listed is not None:
            assert isinstance(size, Profile)
            beyond = (p for p in self._listed[::way] if way * (p.area_mm2 - size.area_mm2) > 0)
            yield "profile", within(next(beyond, None), self.list_key)
            return
        web = next((t for t in self._plates[::way] if way * (t - _sizes(size)[1]) > 0), None)
        key = self._thickness_keys[way > 0]
        if not isinstance(size, Profile):
            yield "thickness", within(web, key)
            return
        yield "thickness", within(replace(size, web_thickness_mm=web) if web else None, key)
        height = size.web_height_mm + way * SIZE_STEP_MM
        other = replace(size, web_height_mm=height) if height >= self._lowest_web(size) else None
        yield "depth", within(other, DEFAULT_RANGE)
        if size.has_flange and way < 0:
            width = size.flange_width_mm - SIZE_STEP_MM
            other = replace(size, flange_width_mm=width)
            is_narrowest = width < self._narrowest
            key = self._bounds.narrowest.key if is_narrowest else DEFAULT_RANGE
            yield (
                "flange",
                within(other if _holds_its_web(other) and not is_narrowest else None, key),
            )

    def _lowest_web(self, like: Profile) -> float:
        """Return the lowest web that lets a welder reach under the flange."""
        under_flange = min(self._narrowest, NARROWEST_MM) if like.has_flange else 0.0
        return max(SHALLOWEST_MM, under_flange)

    def _profiles_like(self, start: Profile) -> list[Profile]:
        """Return the case's list or the catalogue of this kind, or none if built from plate."""
        (profiles, key), scantling = self._bounds.profiles, self._scantling
        if listed := [each for each in profiles or () if each.kind == start.kind]:
            self.list_key = key
            return listed
        if profiles and (start.is_bulb or start.is_rolled or key != GENERAL_LIST):
            raise _of_another_kind(key, scantling)
        if start.is_rolled:
            return ROLLED_ANGLES
        return catalogue(start.kind) if start.is_bulb else []

    def _flanges(self, centre: Profile, web: float, reach: float) -> list[tuple[float, float]]:
        scantling, rule = self._scantling, self._case.rule
        net = web - scantling.addition_mm
        least_width = rule_value(rule, "flange_width_to_web_thickness").value * net
        slenderness = rule_value(rule, "flange_slenderness").value
        widths = _steps(self._narrowest, max(WIDEST_MM, self._narrowest + SIZE_STEP_MM))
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


def stocks_of(case: Case, scantlings: Sequence[Scantling]) -> list[Stock]:
    """Return each scantling's stock, and refuse a general list that no member can take."""
    stocks = [Stock(case, each) for each in scantlings]
    if not any(stock.list_key == GENERAL_LIST for stock in stocks):
        for each in scantlings:
            if isinstance(each.start, Profile) and Bounds(case, each).profiles.key == GENERAL_LIST:
                raise _of_another_kind(GENERAL_LIST, each)
    return stocks


def _of_another_kind(key: str, scantling: Scantling) -> InputError:
    return InputError(
        f"{key}: has no profile of the kind of {written(scantling.start)}, which is "
        f"{scantling.keys[0]}. A member keeps its kind. Start it from a profile in the list, or "
        "add some of its kind, or name it in sizing.keep."
    )


def _steps(least: float, most: float) -> list[float]:
    numbers = range(math.ceil(least / SIZE_STEP_MM), math.floor(most / SIZE_STEP_MM) + 1)
    return [float(SIZE_STEP_MM * number) for number in numbers]


def _holds_its_web(size: Profile) -> bool:
    return not size.has_flange or size.web_height_mm <= HEIGHT_OVER_FLANGE * size.flange_width_mm


def _sizes(size: Size) -> tuple[float, ...]:
    """Return the web's height and thickness, and then the flange's width and thickness."""
    if not isinstance(size, Profile):
        return 0.0, size, 0.0, 0.0
    return size.web_height_mm, size.web_thickness_mm, size.flange_width_mm, size.flange_thickness_mm


def _near(values: list[Any], centre: float, reach: float) -> list[Any]:
    """Return the values within a factor of `reach` of the value that is nearest to `centre`."""
    centre = min(values, key=lambda each: abs(each - centre), default=centre)
    return [each for each in values if centre / reach <= each <= centre * reach]
