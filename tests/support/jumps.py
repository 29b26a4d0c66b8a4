"""Finds the values of a case's numbers at which a utilisation of the closed-form checks jumps.

Each number is swept over a range. Wherever a part of that range changes a utilisation unlike its
neighbours do, the part is swept in turn, until it is too short for any slope to explain the change.
"""

import copy
import json
import math
import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median

from fepipe.case.reader import parse_case, read_whole
from fepipe.errors import InputError
from fepipe.rules.framing.spans import lay_out
from fepipe.rules.load_cases import load_cases
from fepipe.rules.polar.checks.clauses import every_clause
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.result import Check

JUMP = 0.01  # the least that is looked for, as a share of the utilisation
REACH = 0.2  # of a sweep to each side, as a share of the value
ANGLE_REACH_DEG = 30
SHORTEST = 1e-5  # of the value
NUDGE = 1e-4  # likewise
LOWEST, HIGHEST = 0.05, 5.0  # a utilisation beyond these counts as the nearer of them
UNREAD = ("format", "mesh", "analysis", "limits", "sizing", "patch", "document", "offsets")
NUMBER = re.compile(r"\d+(?:\.\d+)?")


@dataclass
class State:
    context: CheckContext
    layout: object
    checks: list

    @cached_property
    def levels(self):
        """The logarithm of the highest utilisation, by id and by the table that gives the member.

        A check that fails with no value counts as the highest. Any other without one gives None.
        """
        found, tables = {}, {member.name: member.key for member in self.context.side.members}
        for check in self.checks:
            if not check.id.endswith(("steel_grade", "construction")):
                use = check.utilisation
                use = HIGHEST if use is None and check.verdict == "fail" else use
                for table in {tables.get(name, "the side") for name in check.members}:
                    found.setdefault(f"{check.id} of {table}", []).append(use)
        return {
            id_: None if None in each else math.log(min(max(LOWEST, *each), HIGHEST))
            for id_, each in found.items()
        }


@dataclass(frozen=True)
class RuleStep:
    """The rule itself lets these checks jump wherever `side_of` changes its answer."""

    clause: str
    checks: str  # a pattern of ids
    side_of: Callable


def read(path):
    return tomllib.loads(read_whole(path).text)


def numbers(table, key=()):
    """The key and the value of every number. A profile's sizes count, by their order in it."""
    for name, value in table.items() if isinstance(table, dict) else enumerate(table):
        if name in UNREAD or name in ("every", "aft_frame") or isinstance(value, bool):
            continue
        if isinstance(value, dict | list):
            yield from numbers(value, (*key, name))
        elif not isinstance(value, str):
            yield (*key, name), value
        elif name in ("profile", "ring") and not value.startswith("GOST"):
            yield from (((*key, name, n), float(v)) for n, v in enumerate(NUMBER.findall(value)))


def state(case, key, value):
    """None if the case is refused with this value."""
    home = case = copy.deepcopy(case)
    for index, name in enumerate(key):
        if isinstance(home[name], str):
            size = list(NUMBER.finditer(home[name]))[key[index + 1]]
            home[name] = f"{home[name][: size.start()]}{value:.7f}{home[name][size.end() :]}"
            break
        if index == len(key) - 1:
            home[name] = value
        home = home[name]
    try:
        parsed = parse_case("\n".join(f"{name} = {as_toml(each)}" for name, each in case.items()))
        context = CheckContext(parsed, load_cases(parsed)[0].side)
        layout = lay_out(context.side)
        outcomes = every_clause(context, layout, remedies=False)
        return State(context, layout, [each for each in outcomes if isinstance(each, Check)])
    except InputError:
        return None


def jumps(case, key, value, rng, rule_steps):
    """A line for each jump that none of the rule's steps explains."""
    states, scale = {}, abs(value) or 1.0

    def levels(at):
        if at not in states:
            states[at] = state(case, key, at)
        return states[at] and states[at].levels

    def changes(low, high):
        """By id. A utilisation that comes or goes changes without bound."""
        first, second = levels(low), levels(high)
        if first is None or second is None:
            return {}
        pairs = {id_: (first.get(id_), second.get(id_)) for id_ in first | second}
        return {
            id_: math.inf if None in pair else pair[1] - pair[0]
            for id_, pair in pairs.items()
            if pair != (None, None)
        }

    def unexplained(low, high):
        # The program takes places within 0.01 mm as one, so a step may lie just outside.
        beyond = min(low, high) - NUDGE * scale, max(low, high) + NUDGE * scale
        near = [states[at] for at in (low, high, *beyond) if levels(at) is not None]
        crossed = [s for s in rule_steps if any(s.side_of(e) != s.side_of(near[0]) for e in near)]
        for id_, change in changes(low, high).items():
            if abs(change) > JUMP and not any(re.search(s.checks, id_) for s in crossed):
                where = ".".join(map(str, key))
                yield f"{where} from {low:.7g} to {high:.7g}: {id_} x {math.exp(change):.3f}"

    def sweep(low, high, parts=3):
        cuts = list(pairwise([low + (high - low) * n / parts for n in range(parts)] + [high]))
        found = [changes(*cut) for cut in cuts]
        for cut, own in zip(cuts, found, strict=True):
            usual = {id_: median(each.get(id_, 0.0) for each in found) for id_ in own}
            if any(not abs(own[id_] - usual[id_]) <= JUMP for id_ in own):
                yield from (unexplained if cut[1] - cut[0] < SHORTEST * scale else sweep)(*cut)

    # A drawing's own values often coincide with each other, which no sweep would meet.
    for moved in (value - NUDGE * scale, value + NUDGE * scale):
        if any(abs(change) > JUMP for change in changes(value, moved).values()):
            yield from unexplained(value, moved)
    reach = ANGLE_REACH_DEG if str(key[-1]).endswith("_deg") else REACH * scale
    centre = value + rng.uniform(-0.2, 0.2) * reach
    yield from sweep(centre - reach, centre + reach, parts=5)


def as_toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {as_toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(as_toml, value))}]"
    return json.dumps(value, ensure_ascii=False)
