"""An elastic estimate of how hard a patch works its member. It orders work, and gives no result.

One factorisation of a mesh that favours no position serves every patch.
"""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from fepipe.assess.capacity.deflections import ON_SUPPORT_MM
from fepipe.assess.screening.web_cuts import WebCuts, elastic_model, span_index
from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.structure import Floats
from fepipe.layout.patch import Patch
from fepipe.model.patch_load import patch_load
from fepipe.model.source import ModelSource


def stress_indices(source: ModelSource, patches: Sequence[Patch], threads: int) -> list[float]:
    """Return the stress in each patch's member at 1 MPa, over the stress that its web takes."""
    layout, model = source.layout, elastic_model(source)
    web_of = cache(lambda member: WebCuts(model, layout, member))
    indices = []
    with PreparedStructure(model.structure, threads) as prepared:
        for patch in patches:
            member = layout.member(patch.member_id)
            move = prepared.linear(patch_load(model, layout, patch))
            station = member.along(*patch.centre_mm)
            indices.append(_index_at(web_of(member), np.array(member.supports), station, move))
    if not all(0 <= index < math.inf for index in indices):
        raise ArithmeticError("the elastic solution is not finite")
    return indices


def _index_at(web: WebCuts, supports: Floats, station: float, displacement: Floats) -> float:
    """Return the index of the span that holds the station, or of both that meet there."""
    start = supports[supports < station - ON_SUPPORT_MM].max(initial=supports[0])
    end = supports[supports > station + ON_SUPPORT_MM].min(initial=supports[-1])
    return float(span_index(web.usage(displacement)[:, web.between(start, end)]))
