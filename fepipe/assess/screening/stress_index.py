"""An elastic estimate of how hard a patch works its member. It orders work, and gives no result.

One factorisation of a mesh that favours no position serves every patch.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fepipe.assess.capacity.deflections import ON_SUPPORT_MM
from fepipe.assess.placement.following import followed
from fepipe.assess.screening.web_cuts import WebCuts, span_index
from fepipe.fem.settings import SolverName
from fepipe.fem.static import LinearStatic
from fepipe.fem.structure import Floats
from fepipe.layout.patch import Patch
from fepipe.model.patch_load import patch_load
from fepipe.side import Member
from fepipe.side_model.build import build_model
from fepipe.side_model.source import ModelSource


def stress_indices(
    source: ModelSource, patches: Sequence[Patch], solver: SolverName, threads: int
) -> list[float]:
    """For 1 MPa on each patch, its member's stress over the stress that the web can take."""
    model = build_model(replace(source, large_displacement=False), None)
    webs: dict[Member, WebCuts] = {}
    indices = []
    with LinearStatic(model.structure, solver, threads) as static:
        for patch in patches:
            displacement = static.solve(patch_load(model, patch))
            member = followed(model.side, patch)
            if member not in webs:
                webs[member] = WebCuts(model, member)
            supports, station = (
                np.array(model.side.supports(member)),
                member.along(*patch.centre_mm),
            )
            indices.append(_index_at(webs[member], supports, station, displacement))
    if not all(0 <= index < math.inf for index in indices):
        raise ArithmeticError("the elastic solution is not finite")
    return indices


def _index_at(web: WebCuts, supports: Floats, station: float, displacement: Floats) -> float:
    """Over the span that holds the station, or both that meet there."""
    start = supports[supports < station - ON_SUPPORT_MM].max(initial=supports[0])
    end = supports[supports > station + ON_SUPPORT_MM].min(initial=supports[-1])
    return float(span_index(web.usage(displacement)[:, web.between(start, end)]))
