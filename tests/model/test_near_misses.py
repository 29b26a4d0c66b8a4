"""Details a millimetre out of line are meshed as if in line, unless that would add strength."""

from types import SimpleNamespace

import numpy as np
import pytest
from first_load import build_model, on_its_member, source_of
from test_features import DOUBLE, PATCH, STRINGER, detail, make_case, sound_model, volume

from fepipe.errors import InputError
from fepipe.model.model import Y, Z
from fepipe.output.language.wording import Wording
from fepipe.side_model.geometry.mapping import HullMapping
from fepipe.side_model.meshing.mesher import prepare_mesher
from fepipe.side_model.partition.cells import Guides, cut_into_cells
from fepipe.side_model.partition.contacts import Contacts, Line
from fepipe.side_model.partition.snapping import near_misses


def mesher_of(case, patch):
    source = source_of(case)
    return prepare_mesher(source.side, source.mesh, [on_its_member(source, patch)])


def along(level, profile="FB 70x8", **keys):
    return detail("web_stiffener", from_shell_mm=[level], profile=profile, **keys)


def removed(z_m, extent_m):
    return detail("member", action="remove", at_m=z_m, extent_m=extent_m).replace(
        "member = 'web_frame'", "kind = 'frame'"
    )


def brackets(towards, height):
    keys = {"length_mm": 150, "height_mm": height, "thickness_mm": 10}
    return detail("end_bracket", member="frame", at_m=0.8, towards=towards, **keys)


NEARLY = {
    "stiffener and frames": lambda gap: along(120 + gap),
    "rod and frames": lambda gap: along(120 + gap, element="rod"),
    "stiffener's end": lambda gap: along(260, between_m=[0.4 + gap / 1000, 1.6]),
    "crossing stiffeners": lambda gap: STRINGER + along(200) + along(200 + gap, member="stringer"),
    "stiffeners' heights": lambda gap: (
        along(260) + detail("web_stiffener", at_m=1.0, profile=f"FB {70 + gap}x8")
    ),
    "slot and frame": lambda gap: detail("slot", depth_mm=120 + gap),
    "brackets' tips": lambda gap: brackets("aft", 150) + brackets("forward", 150 + gap),
    "frames' ends": lambda gap: removed(0.8, [1.2, 1.6]) + removed(1.2, [1.2 + gap / 1000, 1.6]),
}


@pytest.mark.parametrize("name", NEARLY)
def test_a_near_miss_costs_no_more_than_steel_in_line(name):
    in_line, missed = (sound_model(NEARLY[name](gap)) for gap in (0, 1))
    assert len(missed.element_part) < 1.1 * len(in_line.element_part)
    assert volume(missed) == pytest.approx(volume(in_line), rel=3e-4)
    assert "moves into line" in missed.audit[-1].text
    assert "moves into line" not in in_line.audit[-1].text
    words = Wording("ru")
    words.phrase(missed.audit[-1].text)
    assert not words.untranslated


def test_stiffeners_that_cross_at_one_level_count_their_overlap_once():
    model = sound_model(STRINGER + along(200) + along(200, member="stringer"))
    steel = ((2000 + 1600) * 70 - 70 * 70) * 8
    assert volume(model, model.elements_of("stiffener")) == pytest.approx(steel)


@pytest.mark.parametrize(
    ("more", "frames", "lost"),
    [
        (removed(0.8, [1.2, 1.201]), "FB 120x16", 24 * 120 * 16),  # the cut would be welded up
        (detail("slot", depth_mm=124), "FB 120x16", 4 * 40 * 144 * 10),  # it would be 3 % less deep
        (detail("slot", depth_mm=121), "L 115x10 + 60x10", 4 * 100 * 144 * 10),  # flange would join
    ],
)
def test_a_gap_whose_closing_would_be_a_gain_is_opened(more, frames, lost):
    whole, cut = (sound_model(each, f'profile = "{frames}"') for each in ("", more))
    assert volume(whole) - volume(cut) == pytest.approx(lost)


def test_an_inner_frame_moves_into_line_with_the_shells():
    inner = DOUBLE.replace("0.55", "0.4005").replace("L 95x8 + 60x10", "FB 100x10")
    case = make_case(inner.replace("0.8", "0.3"), web_frames="thickness_mm = 10")
    drafted = mesher_of(case, PATCH)
    assert "inner frame" in " ".join(drafted.plan.adjustments)
    assert near_misses(drafted.layout) == []


def test_the_greater_of_two_heights_comes_down():
    more = along(260) + detail("web_stiffener", at_m=1.0, profile="FB 75x8")
    plates = mesher_of(make_case(more), PATCH).plan.plates
    assert [np.ptp(each.box[1]) for each in plates if each.part.role == "stiffener"] == [70, 70]


@pytest.mark.parametrize(("gap", "need"), [(0.3, "too small"), (2, "5,000 elements")])
def test_a_gap_that_stays_and_floods_the_mesh_is_refused_by_name(monkeypatch, gap, need):
    monkeypatch.setattr("fepipe.side_model.meshing.mesher.MOST_ELEMENTS", 5000)
    monkeypatch.setattr("fepipe.side_model.partition.snapping.OPENED_GAP_MM", 0)
    # No layout is shared with a test that has the usual gap.
    monkeypatch.setattr("fepipe.side_model.meshing.mesher._mapping", HullMapping)
    slots, angle = detail("slot", depth_mm=120 + gap), 'profile = "L 115x10 + 60x10"'
    case = make_case(slots, angle)
    with pytest.raises(InputError, match=rf"frame at z .* slot .* {gap} mm out of line .* {need}"):
        build_model(case, PATCH)


def test_a_guide_does_not_move_to_just_beside_its_own_run_in_the_next_region():
    """A stiffener parts the web, and a slot's corner beyond it lies 1 mm from the guide."""
    web = SimpleNamespace(box=((0, 1000), (0, 900)), axes=(Z, Y), voids=(), holes=())
    contacts = Contacts(lines=[Line(1, 400, 0, 1000)], marks={(501, 900)})
    cells = cut_into_cells(web, contacts, Guides(([500], ())))
    on_stiffener = sorted({station for cell in cells for station in cell.box[0]})
    assert on_stiffener == [0, 500, 1000]
