"""A girder from plain arrays, with a layout written by hand, through the code that sides use."""

from dataclasses import dataclass

import numpy as np
import pytest
from PIL import Image
from stand_in import InThisProcess

import fepipe
from fepipe.assess.capacity.criteria import RequiredPressure, TwoTangents
from fepipe.assess.capacity.limits import Limit, Overload
from fepipe.assess.capacity.solve import solve
from fepipe.assess.load_case import Centre, LoadCase, RulePosition
from fepipe.assess.placement.positions import find_positions
from fepipe.assess.plan import Plan
from fepipe.assess.run import run_plans
from fepipe.fem.settings import Settings
from fepipe.fem.structure import Shells, Steel, Structure
from fepipe.layout.description import Description
from fepipe.layout.layout import Area, Layout
from fepipe.layout.member import Member
from fepipe.layout.patch import Patch
from fepipe.model.model import Contact, Model, Part, PrimaryMember, WebAxes, X
from fepipe.rules.design_load import DesignLoad
from fepipe.rules.result import ChapterResult
from fepipe.rules.statements import statement
from fepipe.workers.events import ignore

SPAN, DEPTH, WEB, WIDTH, FLANGE, YIELD = 4000.0, 400.0, 12.0, 120.0, 14.0, 355.0
MOMENT = YIELD * (WIDTH * FLANGE * DEPTH + WEB * DEPTH**2 / 4)  # fully plastic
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
    points = np.array([(x, y, z + WIDTH / 2) for x in stations for y, z in SECTION])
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
    patch = Patch("even", "stringer", SPAN / 2000, WIDTH / 2000, SPAN / 1000, WIDTH / 1000)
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
    hinge_mpa = 8 * MOMENT / SPAN**2 / WIDTH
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


LAYOUT = Layout(
    length=SPAN,
    height=WIDTH,
    areas=(Area(0, SPAN, 0, WIDTH, "flange"),),
    members=(
        Member(
            id="girder",
            name="girder",
            kind="stringer",
            line=((0, WIDTH / 2), (SPAN, WIDTH / 2)),
            web_thickness=WEB,
            supports=(0, SPAN),
            bay_ends=(0, SPAN),
            carries=(0,),
        ),
    ),
    symmetry=("x", "z"),
)
LOADED = SPAN / 2
# A patch at mid-span makes a hinge there at this pressure.
WEAKEST_MPA = 8 * MOMENT / (LOADED * (2 * SPAN - LOADED)) / WIDTH


@dataclass(frozen=True)
class GirderSource:
    layout: Layout = LAYOUT
    fine_size_mm: float = 100.0

    def model(self, patch):
        return girder()[0]

    def subdivided(self, model, density, factor):
        raise fepipe.InputError("The girder has one mesh.")

    def other_imperfections(self):
        return iter(())

    def variants(self):
        return ()

    def elements_at_most(self):
        return 480

    def refuse_oversized(self, patches):
        pass

    def mass(self):
        return {"mass_t": 0.256, "mass_by_group_t": {}, "mass_scantlings": "net"}

    def description(self):
        return Description()

    def left_out(self):
        return ()


@dataclass
class HalfSpanLoad(LoadCase):
    mpa: float
    name = kind = edition = "half span"
    layout = LAYOUT

    def area_load(self, region):
        width_m, height_m = LOADED / 1000, WIDTH / 1000
        line = self.mpa * height_m
        return DesignLoad(
            region, line * width_m, line, width_m, height_m, self.mpa, 1, 1, 4, (), ()
        )

    def positions(self, *, in_every_area):
        yield RulePosition("end", "stringer", self.design_load, Centre(LOADED / 2, WIDTH / 2))

    def criteria(self, required_mpa, reading):
        return [RequiredPressure(required_mpa, reading)]

    def checks(self):
        return ChapterResult(not_checked=(statement("given_load", self.name),))


def assessed(share, folder):
    """Only the end is a planned position, so the search has to find the weaker mid-span."""
    load_case = HalfSpanLoad(share * WEAKEST_MPA)
    plan = Plan(
        name="Plate girder",
        path=folder / "girder.txt",
        content=b"An I-section on simple supports.",
        source=GirderSource(),
        load_case=load_case,
        positions=find_positions(load_case),
    )
    options = {"version": fepipe.__version__, "listener": ignore, "plot": lambda *_: None}
    return run_plans([plan], folder, executor=InThisProcess(), **options)


def test_the_search_fails_a_girder_that_is_too_weak_only_at_mid_span(tmp_path):
    result = assessed(1.1, tmp_path)
    assert result.verdict == "fail" and result.patches[0].capacity_mpa > 1.1 * WEAKEST_MPA


def test_a_sound_girder_goes_through_coverage_to_a_report_and_a_screenshot(tmp_path):
    result = assessed(0.8, tmp_path)
    weakest = min(result.patches, key=lambda patch: patch.capacity_mpa)
    assert (result.verdict, weakest.x_m) == ("pass", 2.0)
    assert weakest.capacity_mpa == pytest.approx(WEAKEST_MPA, rel=0.02)
    assert {place.status for place in result.coverage} - {"proved"} == {"run", "twin"}
    assert 0 < result.margin_percent <= result.governing_margin_percent < 25

    warnings = []
    page = fepipe.report(tmp_path, progress=warnings.append).read_text("utf-8")
    assert "Plate girder" in page and f"{weakest.capacity_mpa:.3f}" in page
    assert "data:image/png" in page and not warnings
    fepipe.view(tmp_path, screenshot=tmp_path / "girder.png")
    with Image.open(tmp_path / "girder.png") as picture:
        assert len(picture.getcolors(2**24)) > 100
