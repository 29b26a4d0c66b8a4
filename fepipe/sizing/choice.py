"""The lightest design that meets the closed-form clauses and the models of capacity.

The models are sums over the scantlings, so this is a multiple-choice knapsack, for SciPy's `milp`.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from fepipe.errors import InputError
from fepipe.fem.structure import Floats, Indices
from fepipe.inputs.profiles.profile import Profile
from fepipe.side import Member
from fepipe.sizing.capacity_model import CapacityModel, net_sizes
from fepipe.sizing.scantlings import Design, Scantling, Size, with_design
from fepipe.sizing.stock import Stock, stocks_of
from fepipe.sizing.variant import Variant

REACH = 1.4  # the factor by which a size may move in one trial
_FURTHER = (2.5, 6.0)  # where the clauses allow nothing nearer
_ROUNDS = 40  # of choosing, and finding that the whole side cannot be built or misses a clause
_CLEARANCE_MM = 30.0  # between the depths of members that cross, if they differ
_FLATTEST_BRACKET = 1 / 3  # height over length; a sliver holds nothing, and takes a huge mesh
_DEPTH_BAND_MM, _LEAST_GAIN = 40.0, 0.004  # the grain to which long lists are thinned out
_SHORT_LIST = 200
_SHORTFALL_COST = 20.0  # in the side's mass, for a factor of e in strength

Demand = tuple[CapacityModel, float]  # and the logarithm of the strength that it has to give


class _Depth(NamedTuple):
    """A member's depth: that of the scantling with this number, or else a fixed one."""

    scantling: int | None
    fixed_mm: float = 0.0


@dataclass(frozen=True)
class _Options:
    sizes: list[Size]
    net: Floats
    mass: Floats
    are_sound: bool


class Chooser:
    def __init__(self, start: Variant, scantlings: Sequence[Scantling], path: Path) -> None:
        self._start, self.scantlings, self._path = start, scantlings, path
        self.stocks = stocks_of(start.case, scantlings)
        self._variants: dict[Design, Variant | None] = {}
        self._options: dict[tuple[Design, Design, float], list[_Options]] = {}
        self._banned: list[set[tuple[str, float]]] = [set() for _ in scantlings]
        self._unsound: set[Design] = set()
        self._shallower = self._depth_order()
        self.first = self._nearest_allowed()

    def allows(self, design: Design) -> bool:
        """Say whether the design lies within the user's bounds and stock."""
        return all(stock.has(size) for stock, size in zip(self.stocks, design, strict=True))

    def variant(self, design: Design) -> Variant | None:
        """Return the case with this design in it, or None if that side cannot be built."""
        if design not in self._variants:
            try:
                text = with_design(self._start.text, self.scantlings, design)
                self._variants[design] = Variant(text, self._path)
            except InputError:
                self._variants[design] = None
        return self._variants[design]

    def choose(
        self, centre: Design, demands: Sequence[Demand], tried: Collection[Design], *, or_best: bool
    ) -> Design | None:
        """Return the lightest design that can be built and meets the demands.

        With `or_best`, return the nearest if none meets them. The design fails a closed-form clause
        only if no allowed size is seen to meet that clause.
        """
        around, fallback, reaches = centre, None, [REACH, *_FURTHER]
        for _ in range(_ROUNDS):
            options = self._options_at(centre, around, reaches)
            design = self._lightest(options, demands, {*tried, *self._unsound}, or_best)
            if design is None and not tried and len(reaches) > 1:
                del reaches[0]  # the sound sizes nearby cannot keep the members' order of depth
                continue
            if design is not None:
                if (variant := self._fitting(design)) is None:
                    self._ban_misfits(around, design)
                elif not variant.unmet:
                    return design
                else:
                    around = fallback = design
                if variant is None or self._can_be_met(variant, design, options):
                    self._unsound.add(design)
                    continue
            if not self._ban_thick_plating(around, options):
                break
            around, reaches = centre, [REACH, *_FURTHER]
        return fallback if or_best else None

    def lightest_by_formulas(self) -> Design | None:
        """Return the lightest design that meets the closed-form clauses, if one is found."""
        found: list[Design] = []
        for _ in range(_ROUNDS):  # each moves a size only so far
            design = self.choose(found[-1] if found else self.first, (), (), or_best=False)
            if design is None or design in found:
                break
            found.append(design)
        return min(found, key=self._mass_t, default=None)

    def _mass_t(self, design: Design) -> float:
        return sum(each.mass_t(size) for each, size in zip(self.scantlings, design, strict=True))

    def _nearest_allowed(self) -> Design:
        """Return the case's own design, or else the nearest that is allowed and can be built."""
        start = tuple(each.start for each in self.scantlings)
        if self.allows(start):
            return start
        for reach in (REACH, *_FURTHER):
            pairs = zip(self.scantlings, self.stocks, strict=True)
            options, misfits = [_options_by_distance(*pair, reach) for pair in pairs], set[Design]()
            while len(misfits) < _ROUNDS and (
                design := self._lightest(options, (), misfits, False)
            ):
                if self.variant(design):
                    return design
                self._ban_misfits(start, design)
                misfits.add(design)
        raise InputError(
            "sizing: its bounds leave no side that can be built. Of two members that cross, the "
            f"shallower has to stay so by {_CLEARANCE_MM:g} mm, and holes and brackets have to "
            "fit. Ease the bounds, or take a part out of sizing.keep."
        )

    def _options_at(
        self, centre: Design, around: Design, reaches: Sequence[float]
    ) -> list[_Options]:
        """Return the sizes near `centre` that are sound beside the other sizes of `around`."""
        if (known := (centre, around, reaches[0])) not in self._options:
            variant = self.variant(around)
            assert variant is not None
            self._options = {key: v for key, v in self._options.items() if key[0] == centre}
            found = zip(self.scantlings, self.stocks, centre, strict=True)
            self._options[known] = [_sound_options(variant, *each, reaches) for each in found]
        return self._options[known]

    def _can_be_met(self, variant: Variant, design: Design, options: list[_Options]) -> bool:
        for check in variant.unmet:
            names = check.members[: check.members_not_passing]
            blamed = [
                number
                for number, scantling in enumerate(self.scantlings)
                if options[number].are_sound
                and any(part.name in names for part in scantling.parts(variant.side))
            ]
            if not blamed:
                return False
            for number in blamed if check.id.endswith("steel_grade") else ():
                self._banned[number].add(("thickness", _thickest(design[number])))
        return True

    def _fitting(self, design: Design) -> Variant | None:
        """Return the variant, or None if it cannot be built or crowds an opening (1.2.8.2)."""

        def crowds(variant: Variant) -> bool:
            return any(".opening_" in check.id for check in variant.unmet)

        variant = self.variant(design)
        return None if variant and crowds(variant) and not crowds(self._start) else variant

    def _ban_thick_plating(self, design: Design, options: list[_Options]) -> bool:
        """Ban the thickest shell if its webs cannot match it, and say whether one was banned."""
        variant = self.variant(design)
        if not variant or not any(check.id.endswith("web_to_shell") for check in variant.unmet):
            return False
        thinner = [
            (_thickest(design[n]), n)
            for n, each in enumerate(self.scantlings)
            if each.group == "plating"
            and min(map(_thickest, options[n].sizes)) < _thickest(design[n])
        ]
        for thickness, number in sorted(thinner)[-1:]:
            self._banned[number].add(("thickness", thickness))
        return bool(thinner)

    def _ban_misfits(self, around: Design, design: Design) -> None:
        """Ban each size whose depth does not fit a detail, or whose flange hits a neighbour."""
        for number, size in enumerate(design):
            old, alone = around[number], (*around[:number], size, *around[number + 1 :])
            if not (isinstance(size, Profile) and isinstance(old, Profile)) or self._fitting(alone):
                continue
            height, width = size.web_height_mm, size.flange_width_mm
            if height < old.web_height_mm:
                self._banned[number].add(("low", height))
            elif width > old.flange_width_mm or height == old.web_height_mm:
                self._banned[number].add(("width", width))
            else:
                self._banned[number].add(("high", height))

    def _unbanned(self, number: int, options: _Options) -> Indices:
        height, web, width, flange = options.net.T
        thickest = np.maximum(web, flange) + self.scantlings[number].addition_mm
        rough = np.array(
            [s.web_height_mm if isinstance(s, Profile) else 0.0 for s in options.sizes]
        )
        kept = np.ones(len(height), bool)
        for kind, value in self._banned[number]:
            bans = {"thickness": thickest >= value, "low": rough <= value, "high": rough == value}
            kept &= ~bans.get(kind, width == value)
        return np.flatnonzero(kept) if kept.any() else np.arange(len(kept))

    def _depth_order(self) -> list[tuple[_Depth, _Depth, float]]:
        """Return the pairs of depths of which the first must stay less, and by how much."""
        side = self._start.side

        def depth(member: Member | None) -> _Depth:
            for number, each in enumerate(self.scantlings):
                if member and not member.is_plate and each.sizes(member):
                    return _Depth(number)
            return _Depth(None, member.depth if member else 0.0)

        pairs = [
            (depth(low), depth(high), _CLEARANCE_MM)
            for low, high in permutations(side.members, 2)
            if high.is_primary and low.depth + _CLEARANCE_MM <= high.depth and low.crosses(high)
        ]
        for each in side.tripping_brackets:
            least = min(_FLATTEST_BRACKET * each.length, each.member.depth - each.base_level)
            pairs.append((depth(each.frame), depth(each.member), least))
        return [pair for pair in dict.fromkeys(pairs) if pair[0].scantling != pair[1].scantling]

    def _lightest(
        self,
        options: list[_Options],
        demands: Sequence[Demand],
        excluded: Collection[Design],
        or_best: bool,
    ) -> Design | None:
        sizes, owners, columns = list[Size](), list[int](), []
        for number, each in enumerate(options):
            at = self._unbanned(number, each)
            terms = np.array([model.terms(number, each.net[at]) for model, _ in demands])
            terms = terms.reshape(len(demands), len(at))
            depth = each.net[at, 0] + each.net[at, 3] / 2
            kept = _worth_having(each.mass[at], depth, terms)
            sizes += [each.sizes[n] for n in at[kept]]
            owners += [number] * len(kept)
            columns.append(np.vstack([each.mass[at], depth, terms])[:, kept])
        mass, depth, *strengths = np.hstack([*columns, np.zeros((2 + len(demands), 1))])
        mass[-1] = _SHORTFALL_COST * self._start.mass["mass_t"]  # the last unknown is the shortfall
        owned = np.array([*owners, -1]) == np.arange(len(options))[:, None]
        rows = [LinearConstraint(owned, 1, 1)]
        for strength, (model, wanted) in zip(strengths, demands, strict=True):
            rows.append(LinearConstraint(np.append(strength[:-1], 1), wanted - model.constant))
        for low, high, gap in self._shallower:
            less, more = (0.0 if n is None else depth * owned[n] for n, _ in (low, high))
            rows.append(LinearConstraint(more - less, gap + low.fixed_mm - high.fixed_mm))
        for design in excluded:
            same = [size == design[n] for size, n in zip(sizes, owners, strict=True)]
            if sum(same) == len(design):
                rows.append(LinearConstraint(np.array([*same, 0], float), ub=len(design) - 1))
        found = milp(
            mass,
            constraints=rows,
            integrality=[1] * len(sizes) + [0],
            bounds=Bounds(0, [1] * len(sizes) + [np.inf if or_best else 0]),
            options={"mip_rel_gap": 5e-4, "node_limit": 300},
        )
        return (
            None if found.x is None else tuple(sizes[n] for n in np.flatnonzero(found.x[:-1] > 0.5))
        )


def _sound_options(
    variant: Variant, scantling: Scantling, stock: Stock, centre: Size, reaches: Sequence[float]
) -> _Options:
    """Return the nearby sizes that meet their clauses, or the heaviest alone if none does."""
    own = [[scantling.start]] if stock.has(scantling.start) else []
    for reach in reaches:
        series = [*stock.series(centre, reach), *own]
        if sizes := list(dict.fromkeys(variant.sound(scantling, series))):
            break
    are_sound = bool(sizes)
    sizes = sizes or [max((size for each in series for size in each), key=scantling.mass_t)]
    mass = np.array([scantling.mass_t(size) for size in sizes])
    return _Options(sizes, net_sizes(scantling, sizes), mass, are_sound)


def _options_by_distance(scantling: Scantling, stock: Stock, reach: float) -> _Options:
    """Return for each depth the size nearest the case's own, with its distance as its mass."""
    start = scantling.start
    sizes = [size for each in stock.series(start, reach) for size in each]
    sizes += [start] if stock.has(start) else []
    if not sizes:  # there are some further off, or the stock would have been refused
        return _options_by_distance(scantling, stock, REACH * reach)
    net = net_sizes(scantling, sizes)
    distance = np.abs(np.log1p(net) - np.log1p(net_sizes(scantling, [start]))).sum(axis=1)
    nearest = {
        size.as_plates().height_mm if isinstance(size := sizes[n], Profile) else 0.0: n
        for n in np.argsort(-distance, kind="stable")
    }
    at = list(nearest.values())
    return _Options([sizes[n] for n in at], net[at], distance[at], are_sound=False)


def _worth_having(mass: Floats, depth: Floats, terms: Floats) -> Indices:
    """Return the sizes that do more for some place than any lighter one of about their depth."""
    if len(mass) <= _SHORT_LIST or not len(terms):
        return np.arange(len(mass))
    kept, order, band = set(), np.argsort(mass, kind="stable"), depth // _DEPTH_BAND_MM
    for each in np.unique(band):
        alike = order[band[order] == each]
        for row in terms[:, alike]:
            best = np.maximum.accumulate(row // _LEAST_GAIN)
            kept |= set(alike[np.append(True, best[1:] > best[:-1])].tolist())
    return np.array(sorted(kept))


def _thickest(size: Size) -> float:
    return size.thickest_mm if isinstance(size, Profile) else size
