"""Walk down each family of classes, to the first class whose closed-form checks a side passes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from fepipe.case import Case
from fepipe.errors import InputError
from fepipe.messages import message, sentences
from fepipe.planning.classes.keys import named_keys, without
from fepipe.planning.classes.ladders import Ladder, PolarLadder, ladders
from fepipe.results.highest_class import Finding, HeldBack, HighestClass
from fepipe.rules.finding import ROUNDING, falls_short
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.polar.formulas.ice_load import BowNotCovered
from fepipe.rules.result import ChapterResult, Check
from fepipe.rules.statements import title


class Judged(NamedTuple):
    """What the formulas make of one class."""

    why_not: Callable[[], HeldBack] | None  # None if the class is met; few reasons are ever asked
    load_cases: tuple[CaseLoad, ...] = ()  # of a class that is met; each has to pass
    is_as_given: bool = False  # it is the case's own class, with nothing taken away
    is_undecided: bool = False  # nothing falls short, but a formula cannot give a verdict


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
        ladder, missing = self.ladder, self._missing()
        family = HighestClass(
            family=ladder.family,
            classes=ladder.classes,
            is_own=ladder.own is not None,
            missing=missing,
        )
        if missing:
            return family
        best, undecided = None, None
        for name in reversed(self._allowed):
            if not (judged := self.judged(name)).why_not:
                best = name
                break
            undecided = undecided or (name if judged.is_undecided else None)
        notes = list(ladder.assumptions())
        if best and not any(map(is_loaded, self.judged(best).load_cases)):
            notes.append(message("highest.no_load", name=best))
        if undecided:
            notes.append(message("highest.nothing_short", name=undecided))
        return replace(family, notes=tuple(notes), by_formulas=self.finding(best))

    def met(self) -> list[str]:
        """Return every class whose checks pass, from the lowest."""
        return [name for name in self._allowed if not self.judged(name).why_not]

    def finding(self, name: str | None) -> Finding:
        why_not = self.judged(above).why_not if (above := self.above(name)) else None
        return Finding(ice_class=name, held_back=why_not() if why_not else None)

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
            why_not = self.judged(lowest).why_not
            return why_not().missing if why_not else ()
        try:
            self.ladder.cases_in(lowest)
        except InputError as error:
            keys += named_keys(error, only_missing=True)
        return keys

    def _judged(self, name: str) -> Judged:
        if name == self.ladder.own and self._own and not self._own[1].eased:
            return _by_chapter(*self._own)._replace(is_as_given=True)
        try:
            found = [self._unaided(case) for case in self.ladder.cases_in(name)]
        except (InputError, BowNotCovered) as error:
            return Judged(partial(refused, name, error))
        if unmet := [each for each in found if each.why_not]:
            return min(unmet, key=lambda each: each.is_undecided)
        if name in self._allowed:
            return Judged(None, tuple(load for each in found for load in each.load_cases))
        reason = message("highest.own_values", name=name)
        return Judged(partial(HeldBack, ice_class=name, reason=reason))

    def _unaided(self, case: Case) -> Judged:
        """Judge a class. A value that asks less than this class's own gives way to the latter."""
        load_case = self.ladder.load_case(case)
        clauses = load_case.admissible()  # which spares the search for remedies
        if clauses.fails() or any(map(falls_short, clauses.unmet())):
            return Judged(lambda: _by_check(load_case.name, clauses.unmet()))
        chapter = load_case.checks()
        plainer = without(case, (each.key for each in chapter.eased))
        return _by_chapter(load_case, chapter) if plainer == case else self._unaided(plainer)


def is_loaded(load_case: CaseLoad) -> bool:
    return any(zone.is_strengthened for zone in load_case.side.zones)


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


def _by_chapter(load_case: CaseLoad, chapter: ChapterResult) -> Judged:
    if unmet := [check for check in chapter.checks if check.verdict != "pass"]:
        is_undecided = not (chapter.deviations or any(map(falls_short, unmet)))
        return Judged(partial(_by_check, load_case.name, unmet), is_undecided=is_undecided)
    if chapter.deviations:
        return Judged(partial(barred, load_case.name, chapter.deviations[0]))
    return Judged(None, (load_case,))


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
