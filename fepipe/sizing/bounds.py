"""What the case's [sizing] table says of one scantling."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from fepipe.case import Case
from fepipe.errors import InputError
from fepipe.inputs.profiles.profile import Profile
from fepipe.messages import message
from fepipe.sizing.scantlings import Scantling, Size, written

DEFAULT_RANGE = message("sizing.range")


class Bound(NamedTuple):
    value: Any  # None if the case gives none
    key: str


class Bounds:
    """The bounds on one scantling: those of its own group, or else the general ones."""

    def __init__(self, case: Case, scantling: Scantling) -> None:
        self._sizing, self._scantling = case.sizing, scantling
        self.plates, self.profiles = self._bound("plates_mm"), self._bound("profiles")
        self.thinnest = self._bound("least_thickness_mm")
        self.deepest = self._bound("greatest_depth_mm")
        self.narrowest = self._bound("least_flange_width_mm")

    def broken_by(self, size: Size) -> Iterator[Bound]:
        """Yield the least and greatest sizes that `size` breaks. Lists of stock are ignored."""
        if not isinstance(size, Profile):
            thinnest = size
        else:
            thinnest = min(size.web_thickness_mm, size.flange_thickness_mm or math.inf)
            if size.as_plates().height_mm > (self.deepest.value or math.inf) + 1e-9:
                yield self.deepest
            if size.has_flange and size.flange_width_mm < (self.narrowest.value or 0.0):
                yield self.narrowest
        if thinnest < (self.thinnest.value or 0.0):
            yield self.thinnest

    def refuse_if_broken(self) -> None:
        """Refuse a scantling that may not change but breaks a bound, as the answer would too."""
        scantling = self._scantling
        for value, key in self.broken_by(scantling.start):
            why = (
                "it is in sizing.keep" if scantling.kept_by == "sizing.keep" else scantling.kept_by
            )
            raise InputError(
                f"{key}: is {value:g}, which {scantling.keys[0]} = {written(scantling.start)} "
                f"does not meet. That part is not changed, since {why}. Change it in the case, "
                f"or give [sizing.{scantling.group}] a bound of its own that it meets."
            )

    def _bound(self, name: str) -> Bound:
        sizing, group = self._sizing, self._scantling.group
        for table, home in ((getattr(sizing, group), f"sizing.{group}"), (sizing, "sizing")):
            if (value := getattr(table, name, None)) is not None:
                return Bound(value, f"{home}.{name}")
        return Bound(None, DEFAULT_RANGE)
