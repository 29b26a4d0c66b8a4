"""Choose which positions of a grid to solve, so as to find the highest utilisation in few runs.

The elastic estimate is scaled by the runs made so far, and the search climbs from the worst run.
Its choices depend on the results alone, and not on how many run at once.
"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

# A line with no run yet gets one if its estimate comes this close to the worst utilisation.
_SAME_KIND, _OTHER_KIND = 0.85, 0.7
_EXPLORING_SHARE = 0.25  # of the grid, up to which lower peaks of the estimate are tried too
_SURPRISE = 1.005  # on a line that has runs, a position has to promise more than the worst

Line = Sequence[int]  # neighbouring positions along one member, by number
Solve = Callable[[list[int]], Sequence[float | None]]  # utilisations; None where none was found


def search(
    lines: Sequence[Line], kinds: Sequence[object], estimates: Sequence[float], solve: Solve
) -> None:
    """`kinds` tells which lines are built alike. Mirror images share their number."""
    tried: set[int] = set()
    found: dict[int, float] = {}
    highest, size = max(estimates), len({number for line in lines for number in line})
    seeds: dict[object, int] = {}
    for line, kind in zip(lines, kinds, strict=True):
        seeds[kind] = max([seeds.get(kind, line[0]), *line], key=estimates.__getitem__)
    wanted = [seed for seed in seeds.values() if estimates[seed] >= _OTHER_KIND * highest]
    while wanted := sorted(set(wanted) - tried, key=lambda number: (-estimates[number], number)):
        tried.update(wanted)
        results = zip(wanted, solve(wanted), strict=True)
        found |= {number: value for number, value in results if value is not None}
        if found:
            wanted = _promising(lines, kinds, estimates, found, tried)
            wanted = wanted or [n for n in _beside_the_worst(lines, found) if n not in tried]
            spare = max(0, int(_EXPLORING_SHARE * size) - len(tried))
            wanted = wanted or _untried_peaks(lines, estimates, tried)[:spare]


def _promising(
    lines: Sequence[Line],
    kinds: Sequence[object],
    estimates: Sequence[float],
    found: Mapping[int, float],
    tried: set[int],
) -> list[int]:
    """The best hope of each line, if it is worth a run."""
    worst = max(found.values())
    scale = {number: value / max(estimates[number], 1e-12) for number, value in found.items()}
    wanted = []
    for line, kind in zip(lines, kinds, strict=True):
        known = [place for place, number in enumerate(line) if number in scale]
        alike = [
            scale[number]
            for other, other_kind in zip(lines, kinds, strict=True)
            for number in other
            if other_kind == kind and number in scale
        ]
        if known:
            scales = np.interp(range(len(line)), known, [scale[line[place]] for place in known])
            threshold = _SURPRISE
        else:
            scales = np.full(len(line), max(alike or scale.values()))
            threshold = _SAME_KIND if alike else _OTHER_KIND
        hopes = {n: s * estimates[n] for n, s in zip(line, scales, strict=True) if n not in tried}
        if hopes and max(hopes.values()) >= threshold * worst:
            wanted.append(max(hopes, key=hopes.__getitem__))
    return wanted


def _untried_peaks(lines: Sequence[Line], estimates: Sequence[float], tried: set[int]) -> list[int]:
    """Highest first. An end bay draws load while elastic, and can overshadow a weaker one."""
    peaks = set()
    for line in lines:
        for place, number in enumerate(line):
            around = line[max(place - 1, 0) : place + 2]
            if tried.isdisjoint(around) and estimates[number] == max(estimates[n] for n in around):
                peaks.add(number)
    return sorted(peaks, key=lambda number: (-estimates[number], number))


def _beside_the_worst(lines: Sequence[Line], found: Mapping[int, float]) -> list[int]:
    worst = max(found, key=found.__getitem__)
    return [
        line[beside]
        for line in lines
        for place, number in enumerate(line)
        if number == worst
        for beside in (place - 1, place + 1)
        if 0 <= beside < len(line)
    ]
