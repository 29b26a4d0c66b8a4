"""From the numbers in a file to rows of arrays, and from text to numbers."""

import re

import numpy as np
from numpy.typing import ArrayLike

from fepipe.fem.structure import Floats, Indices
from fepipe.inputs.limits import MOST_MESH_ELEMENTS, MOST_MESH_NODES
from fepipe.mesh_files.mesh import Numbers
from fepipe.mesh_files.sources import Sources

# A key is the instance times this, plus the file's number.
KEYS_PER_INSTANCE = 10**12
_LARGEST_REAL = 1e30
_FORTRAN_REAL = re.compile(r"([+-]?(?:\d+\.\d*|\.\d+|\d+(?=D)))(?:D([+-]?\d+)|([+-]\d+))", re.I)


def to_real(text: str) -> float:
    """Read a number, which may be written as Fortran does: 2.7-9 or 2.7D-9."""
    try:
        value = float(text)
    except ValueError:
        match = _FORTRAN_REAL.fullmatch(text.strip())
        value = float(f"{match[1]}e{match[2] or match[3]}") if match else _LARGEST_REAL
    if not abs(value) < _LARGEST_REAL or "_" in text:
        raise ValueError(f"{_quoted(text)} stands where a number is needed.")
    return value


def to_whole(text: str) -> int:
    try:
        value = int(text)
    except ValueError:
        value = -1
    if not 0 <= value < KEYS_PER_INSTANCE or "_" in text:
        raise ValueError(f"{_quoted(text)} stands where a whole number from 0 upwards is needed.")
    return value


def _quoted(text: str) -> str:
    return repr(text.strip()[:40]) if text.strip() else "an empty field"


def check_count(nodes: int, elements: int) -> None:
    if nodes > MOST_MESH_NODES or elements > MOST_MESH_ELEMENTS:
        raise ValueError(
            f"a mesh may have {MOST_MESH_ELEMENTS:,} elements and {MOST_MESH_NODES:,} nodes. "
            "Export only the part of the ship that is to be assessed."
        )


class Numbering:
    """The nodes or the elements of a file, each with its key and the place that defines it."""

    def __init__(
        self, sources: Sources, noun: str, keys: ArrayLike, places: ArrayLike, *instances: str
    ) -> None:
        self.sources, self.noun = sources, noun
        self.keys, self.places = np.asarray(keys, np.int64), np.asarray(places, np.int64)
        self.instances = instances or ("",)
        self._order = np.argsort(self.keys, kind="stable")
        self._sorted = self.keys[self._order]

    def __len__(self) -> int:
        return len(self.keys)

    def name(self, key: int) -> str:
        instance, number = divmod(int(key), KEYS_PER_INSTANCE)
        return f"{self.noun} " + f"{self.instances[instance]}.{number}".lstrip(".")

    def numbers(self, rows: Indices) -> Numbers:
        instance, values = np.divmod(self.keys[rows], KEYS_PER_INSTANCE)
        return Numbers(values, instance, self.instances)

    def refuse(self, rows: ArrayLike, reason: str) -> None:
        """Refuse the first of these rows, if there is any."""
        for row in np.asarray(rows)[:1].tolist():
            raise self.sources.refusal(self.places[row], self.name(self.keys[row]), reason)

    def refuse_repeats(self, values: Floats | None = None) -> None:
        """Refuse a number that is defined twice, unless it has the same `values` both times."""
        first, second = self._order[:-1], self._order[1:]
        clash = np.flatnonzero(self._sorted[:-1] == self._sorted[1:])
        if values is not None:
            clash = clash[(values[first[clash]] != values[second[clash]]).any(axis=1)]
        if len(clash):
            earlier = self.sources.where(self.places[first[clash[0]]])
            self.refuse(second[clash], f"this number is already used at {earlier}.")

    def find(self, keys: ArrayLike) -> Indices:
        """Return the row of each key, or -1 where there is none."""
        wanted = np.asarray(keys, np.int64)
        if not len(self):
            return np.full(wanted.shape, -1)
        at = np.minimum(np.searchsorted(self._sorted, wanted), len(self) - 1)
        return np.where(self._sorted[at] == wanted, self._order[at], -1)

    def rows(self, keys: ArrayLike) -> Indices:
        """Return the row of each key, all of which must exist."""
        rows = self.find(keys)
        for key in np.asarray(keys)[rows < 0][:1]:
            raise ValueError(f"{self.name(key)} is not defined.")
        return rows

    def rows_for(self, keys: Indices, users: "Numbering", user_rows: Indices) -> Indices:
        """Return the rows of keys (users, any), where a number of 0 stands for none: -1."""
        rows, is_given = self.find(keys), keys % KEYS_PER_INSTANCE > 0
        for user, column in np.argwhere((rows < 0) & is_given)[:1]:
            users.refuse([user_rows[user]], f"its {self.name(keys[user, column])} is not defined.")
        return np.where(is_given, rows, -1)

    def between(self, first: int, last: int, step: int = 1) -> Indices:
        """Return the rows of those keys in a range that exist."""
        if last < first or step < 1:
            raise ValueError("a range must run upwards.")
        low, high = np.searchsorted(self._sorted, [first, last + 1])
        return self.find(self._sorted[low:high][(self._sorted[low:high] - first) % step == 0])

    def all_of(self, key: int) -> Indices:
        """Return every row that has this key."""
        low, high = np.searchsorted(self._sorted, [key, key + 1])
        return self._order[low:high]
