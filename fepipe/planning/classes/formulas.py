"""Walk down each family of classes, to the first class whose closed-form checks a side passes."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from fepipe.case import Case
from fepipe.errors import InputError
from fepipe.messages import message, sentences
from fepipe.planning.classes.keys import named_keys, without
from fepipe.planning.classes.ladders import Ladder, PolarLadder, ladders
from fepipe.results.highest_class import Finding, HeldBack, HighestClass
from fepipe.rules.finding import ROUNDING
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.polar.formulas.ice_load import BowNotCovered
from fepipe.rules.result import ChapterResult, Check
from fepipe.rules.statements import title


class Judged(NamedTuple):
    """What the formulas make of one class."""

    held_back: HeldBack | None
    load_cases: tuple[CaseLoad, ...] = ()  # of a class that is met; each has to pass
    is_as_given: bool = False  # it is the case's own class, with nothing taken away


class Walk:
    """The closed-form checks of one case, in the classes of one family."""

    def __init__(self, ladder: Ladder, own: Mapping[str, tuple[CaseLoad, ChapterResult]]) -> None:
        """`own` has the case's own load cases by name, so that they are not checked again."""
        self.ladder, self._own = ladder, own.get(ladder.own or "")
        self.judged = cache(self._judged)
        self._allowed = ladder.classes
        if self._own and isinstance(ladder, PolarLadder):
            # The Polar Class's own search is quicker. It keeps eased values, so it is a bound.
            bound = (None, *ladder.classes).index(self._own[1].highest_class)
            self._allowed = ladder.classes[:bound]

    def highest(self) -> HighestClass:
        """Each class is tried from the top, since meeting one does not imply meeting the lower."""
        ladder = self.ladder
        missing = self._missing()
        met = (name for name in reversed(self._allowed) if not self.judged(name).held_back)
        return HighestClass(
            family=ladder.family,
            classes=ladder.classes,
            is_own=ladder.own is not None,
            missing=missing,
            assumptions=() if missing else ladder.assumptions(),
            by_formulas=None if missing else self.finding(next(met, None)),
        )

    def met(self) -> list[str]:
        """Return every class whose checks pass, from the lowest."""
        return [name for name in self._allowed if not self.judged(name).held_back]

    def finding(self, name: str | None) -> Finding:
        above = self.above(name)
        return Finding(ice_class=name, held_back=self.judged(above).held_back if above else None)

    def above(self, name: str | None) -> str | None:
        """Return the next class, or the lowest one if none is named."""
        classes = self.ladder.classes
        return next(iter(classes[(None, *classes).index(name) :]), None)

    def _missing(self) -> tuple[str, ...]:
        """Return the keys that the family needs, which are those that its lowest class needs."""
        if self.ladder.own:
            return ()
        lowest = self.ladder.classes[0]
        if not (keys := self.ladder.missing()):
            held = self.judged(lowest).held_back
            return held.missing if held else ()
        try:
            self.ladder.cases_in(lowest)
        except InputError as error:
            keys += named_keys(error, only_missing=True)
        return keys

    def _judged(self, name: str) -> Judged:
        if name == self.ladder.own and self._own and not self._own[1].eased:
            return Judged(_obstacle(name, self._own[1]), self._own[:1], is_as_given=True)
        passed = []
        try:
            for case in self.ladder.cases_in(name):
                load_case, held_back = self._unaided(name, case)
                if held_back:
                    return Judged(held_back)
                passed.append(load_case)
        except (InputError, BowNotCovered) as error:
            return Judged(refused(name, error))
        if name in self._allowed:
            return Judged(None, tuple(passed))
        return Judged(HeldBack(ice_class=name, reason=message("highest.own_values", name=name)))

    def _unaided(self, name: str, case: Case) -> tuple[CaseLoad, HeldBack | None]:
        """Judge a class. A value that asks less than this class's own gives way to the latter."""
        while True:
            load_case = self.ladder.load_case(case)
            if unmet := load_case.admissible().unmet():  # which spares the search for remedies
                return load_case, _by_check(name, unmet)
            chapter = load_case.checks()
            if (plainer := without(case, (each.key for each in chapter.eased))) == case:
                return load_case, _obstacle(name, chapter)
            case = plainer


def walks(loads: Sequence[CaseLoad], chapters: Sequence[ChapterResult]) -> list[Walk]:
    """Return a walk for each family, from a case's own load cases and what their checks found."""
    own = {load.name: (load, chapter) for load, chapter in zip(loads, chapters, strict=True)}
    return [Walk(ladder, own) for ladder in ladders(loads[0].case)]


def refused(name: str, error: Exception) -> HeldBack:
    """Say why a case could not be judged in a class. An error's own text is in English alone."""
    if missing := named_keys(error, only_missing=True):
        reason = message("highest.needs", name=name, keys=missing)
    elif keys := named_keys(error):
        reason = message("highest.refused_for", name=name, keys=keys)
    else:
        reason = message("highest.refused", name=name)
    return HeldBack(ice_class=name, reason=reason, missing=missing, error=str(error))


def barred(name: str, deviation: str) -> HeldBack:
    reason = sentences(message("highest.barred", name=name), deviation)
    return HeldBack(ice_class=name, reason=reason)


def _obstacle(name: str, chapter: ChapterResult) -> HeldBack | None:
    if unmet := [check for check in chapter.checks if check.verdict != "pass"]:
        return _by_check(name, unmet)
    return barred(name, chapter.deviations[0]) if chapter.deviations else None


def _by_check(name: str, unmet: Sequence[Check]) -> HeldBack:
    worst = max(unmet, key=lambda check: (check.verdict == "fail", check.utilisation or 0.0))
    member = worst.members[0] if worst.members else None
    said = [
        message(
            f"highest.{worst.verdict}_check", name=name, check=title(worst.id), clause=worst.clause
        )
    ]
    if member:
        said.append(message("highest.member", member=member))
    if (worst.utilisation or 0.0) > 1 + ROUNDING:
        said.append(message("highest.utilisation", utilisation=worst.utilisation))
    return HeldBack(
        ice_class=name, reason=sentences(*said), member=member, check=worst.id, clause=worst.clause
    )
