"""A girder's model from plain arrays, through the code that sides use."""

import numpy as np
import pytest

from fepipe.assess.capacity.criteria import RequiredPressure, TwoTangents
from fepipe.assess.capacity.limits import Limit, Overload
from fepipe.assess.capacity.solve import solve
from fepipe.fem.settings import Settings
from fepipe.fem.structure import Shells, Steel, Structure
from fepipe.layout.patch import Patch
from fepipe.model.model import Contact, Model, Part, PrimaryMember, WebAxes, X

SPAN, DEPTH, WEB, WIDTH, FLANGE, YIELD = 4000.0, 400.0, 12.0, 120.0, 14.0, 355.0
# The middle of the loaded flange is point 0, and the web runs from there to point 8.
SECTION = [(DEPTH * n / 8, 0.0) for n in range(9)]
SECTION += [(y, z) for y in (0.0, DEPTH) for z in (-WIDTH / 2, WIDTH / 2)]
STRIPS = {
    "web": [(n, n + 1) for n in range(8)],
    "plating": [(9, 0), (0, 10)],
    "flange": [(11, 8), (8, 12)],
}


def girder():
    """An I-section on simple supports, pressed evenly along one flange."""
    stations = np.linspace(0, SPAN, 41)
    points = np.array([(x, y, z) for x in stations for y, z in SECTION])
    node = np.arange(len(points)).reshape(len(stations), -1)
    quads, part = [], []
    for number, strips in enumerate(STRIPS.values()):
        for a, b in strips:
            quads.append(np.column_stack([node[:-1, a], node[1:, a], node[1:, b], node[:-1, b]]))
            part += [number] * len(quads[-1])
    fixed, load = np.zeros((len(points), 6), bool), np.zeros((len(points), 6))
    fixed[node[[0, -1]], 1:4] = True
    fixed[node[0, 4], 0] = True
    load[node[:, 0], 1] = WIDTH * SPAN / 40
    load[node[[0, -1], 0], 1] /= 2
    shells = Shells(
        np.vstack(quads), np.array([WEB, FLANGE, FLANGE])[part], np.zeros(len(part), int)
    )
    member = PrimaryMember(
        id="girder",
        name="girder",
        axis=X,
        foot=node[:, 0],
        supports=(0.0, SPAN),
        support_shares=(1.0, 1.0),
        span_lengths=(SPAN,),
        depth=DEPTH,
        web_thickness=WEB,
        web_axes=WebAxes(np.zeros(1), np.array([[1.0, 0, 0]]), np.array([[0, 1.0, 0]])),
    )
    patch = Patch("even", "stringer", SPAN / 2000, 0.0, SPAN / 1000, WIDTH / 1000)
    model = Model(
        structure=Structure(points, shells, (Steel(206_000, 0.3, YIELD, 20),), fixed, False),
        parts=tuple(Part(role, role, None if role == "plating" else member) for role in STRIPS),
        element_part=np.array(part),
        members=(member,),
        parametric=points,
        normals=np.tile([0.0, 1, 0], (len(points), 1)),
    )
    return model, Contact(patch, member, load)


def test_the_capacity_is_that_of_a_plastic_hinge():
    moment = YIELD * (WIDTH * FLANGE * DEPTH + WEB * DEPTH**2 / 4)
    hinge_mpa = 8 * moment / SPAN**2 / WIDTH
    result, _ = solve(*girder(), Settings(), [TwoTangents(), RequiredPressure(0.8 * hinge_mpa)])
    assert result.capacity_mpa == pytest.approx(hinge_mpa, rel=0.02)
    assert (result.verdict, result.governing_mode) == ("pass", "bending")
    assert result.governing_member == "girder" and abs(result.governing_place.x_m - 2) < 0.2


def test_with_no_required_pressure_nothing_passes():
    result, _ = solve(*girder(), Settings(), [TwoTangents()])
    assert result.capacity_mpa and result.verdict == "inconclusive"


def test_a_hinge_cannot_carry_an_overload_and_the_set_limits_what_is_allowable():
    reading, mpa = TwoTangents(), 1.4
    limits = [Limit("permanent_set_percent", 0.1, mpa), Overload(1.1, mpa, reading)]
    result, history = solve(*girder(), Settings(), [reading, RequiredPressure(mpa), *limits])
    assert history.own.deflection[-1] > 0.02 * SPAN  # it went on past the capacity
    assert result.allowable_mpa == pytest.approx(0.96 * result.capacity_mpa / 1.1, rel=0.03)
    assert (result.verdict, result.allowable_by) == ("pass", "limit")
    assert max(state.permanent_set_share for state in history.unloaded.values()) > 0.001
