"""The nodes, brought from their coordinate systems into the basic one."""

import numpy as np

from fepipe.fem.structure import Flags, Floats
from fepipe.mesh_files.nastran.bulk import Bulk
from fepipe.mesh_files.numbering import Numbering
from fepipe.mesh_files.systems import BASIC, System, axes_along

_DEEPEST_SYSTEM = 100


class Grids:
    def __init__(self, bulk: Bulk) -> None:
        self._bulk = bulk
        table = np.array(bulk.grids, np.int64).reshape(-1, 5)
        self._points = np.array(bulk.points).reshape(-1, 3)
        self.nodes = Numbering(bulk.sources, "GRID", table[:, 0], table[:, 1])
        defaults = [0, 0, 0]
        for card in bulk.lists["GRDSET"]:
            with card.blamed(bulk.sources):
                defaults = [card.whole(index, 0) for index in (1, 5, 6)]
        settings = np.where(table[:, 2:] < 0, defaults, table[:, 2:])
        self.nodes.refuse_repeats(np.column_stack([self._points, settings]))
        self._given_in = settings[:, 0]
        self._systems = {0: BASIC}

        self.coordinates = self._points.copy()
        self.axes: Floats | None = None
        if settings[:, 1].any():
            self.axes = np.tile(np.eye(3), (len(table), 1, 1))
        self.fixed = np.zeros((len(table), 6), bool)
        for column, values in enumerate(settings.T):
            order = np.argsort(values, kind="stable")
            for rows in np.split(order, np.flatnonzero(np.diff(values[order])) + 1):
                if not len(rows) or not (value := int(values[rows[0]])):
                    continue
                try:
                    if column == 0:
                        self.coordinates[rows] = self._system(value).to_basic(self._points[rows])
                    elif column == 1 and self.axes is not None:
                        self.axes[rows] = self._system(value).axes_at(self.coordinates[rows])
                    else:
                        self.fixed[rows] = freedoms(str(value))
                except ValueError as error:
                    self.nodes.refuse(rows, str(error))

    def _system(self, number: int, outer: tuple[int, ...] = ()) -> System:
        if number in self._systems:
            return self._systems[number]
        card, chain = self._bulk.card("coordinate system", number), (*outer, number)
        with card.blamed(self._bulk.sources):
            if number in outer or len(outer) > _DEEPEST_SYSTEM:
                raise ValueError("it is defined in terms of itself, or through too many others.")
            if card.name.startswith("CORD2"):
                points = np.reshape(card.reals(2, 9), (3, 3))
                origin, on_z, in_xz = self._system(card.whole(1, 0), chain).to_basic(points)
            else:
                origin, on_z, in_xz = (
                    self._system(int(self._given_in[row]), chain).to_basic(self._points[[row]])[0]
                    for row in self.nodes.rows([card.whole(index) for index in (1, 2, 3)])
                )
            axes = axes_along(on_z - origin, in_xz - origin)[[1, 2, 0]]
        self._systems[number] = System(card.name[-1], origin, axes)
        return self._systems[number]


def freedoms(digits: str) -> Flags:
    if digits != "0" and set(digits) - set("123456"):
        raise ValueError(f"{digits[:20]!r} stands where digits from 1 to 6 are needed.")
    return np.array([digit in digits for digit in "123456"])
