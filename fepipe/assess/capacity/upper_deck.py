"""Whether a pass needs a moment at the top of the model that the ship may not be able to take.

The rule clamps every boundary. A deck or bulkhead takes the shear in its own plane, and the side
beyond it takes the moment. Above the upper deck there is no side, so the moment is left to deck
transverses that the case does not describe.
"""

import numpy as np

from fepipe.assess.capacity.history import History
from fepipe.fem.structure import Floats
from fepipe.model.model import TopHinge
from fepipe.results.position import PatchResult


def upper_deck_gauge(hinge: TopHinge, load: Floats) -> Floats:
    """Return the weights that turn reactions into the pressure borne by the moment at the top.

    They come from the virtual work of a mechanism with one hinge there and one under the load.
    """
    forces = np.linalg.norm(load[:, :3], axis=1)
    centre = np.average(hinge.distances, weights=forces)
    return np.asarray(hinge.weights / (forces @ (centre - abs(hinge.distances - centre))))


def upper_deck_warning(hinge: TopHinge | None, history: History, result: PatchResult) -> str | None:
    """Return a warning if the position would lose its pass with a hinge at the top."""
    if hinge is None or result.verdict != "pass" or result.capacity_mpa is None:
        return None
    pressures = np.maximum.accumulate(history.own.pressure)
    lost = np.interp(result.capacity_mpa, pressures, [0.0, *history.upper_deck_mpa])
    hinged = result.capacity_mpa - (result.capacity_error_mpa or 0.0) - lost
    return hinge.warning if hinged < result.required_mpa else None
