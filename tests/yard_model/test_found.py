"""The structure that is found in a yard's mesh, and the sizes that are measured on it."""

from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pytest
from yard_meshes import CASE, DEPTH, FRAME, PLATES, XS, ZS, beams, small_side, write_case

import fepipe
from fepipe.planning.plans import make_plan

ROOT = Path(__file__).parents[2]
SMALL_SIDE = ROOT / "tests" / "fixtures" / "small-side.toml"


def outline(layout):
    return sorted((m.kind, m.line, m.supports, m.web_thickness, m.carries) for m in layout.members)


def not_passing(result):
    return {(check.id, check.verdict) for check in result.checks if check.verdict != "pass"}


def test_a_mesh_has_the_members_the_load_and_the_checks_of_the_same_parametric_side(tmp_path):
    path = write_case(tmp_path, small_side())
    own, meshed = make_plan(SMALL_SIDE), make_plan(path)
    assert outline(meshed.layout) == outline(own.layout)
    assert meshed.layout.areas == own.layout.areas
    centres = ([p.centre_mm for p in plan.positions.patches] for plan in (meshed, own))
    assert np.allclose(*centres)
    wanted, found = ({c.id: c for c in fepipe.check(each).checks} for each in (SMALL_SIDE, path))
    assert found.keys() == wanted.keys()
    for id_, check in wanted.items():
        assert (found[id_].required, found[id_].provided) == pytest.approx(
            (check.required, check.provided), rel=1e-3
        )


@pytest.mark.parametrize("name", ["IA", "Arc4"])
def test_another_class_judges_a_regular_mesh_as_it_does_the_parametric_side(tmp_path, name):
    def in_class(text):
        ship = "power_kw = 2000\nbreadth_m = 12\nupper_ice_waterline_m = 0.9\n"
        text = text.replace('polar_class = "PC7"\n', ship).replace('region = "Mi"\n', "")
        region = "midbody" if name == "IA" else "B"
        return f'{text}\n[ice_class]\nname = "{name}"\nregion = "{region}"\n'

    (own := tmp_path / "own.toml").write_text(in_class(SMALL_SIDE.read_text()))
    paths = own, write_case(tmp_path, small_side(), in_class(CASE))
    wanted, found = (
        {c.id: c.utilisation or 0 for c in fepipe.check(each).checks} for each in paths
    )
    assert len(found) > 5 and found == pytest.approx(wanted, rel=1e-3)

    def askew(point):
        x, y, z = point
        return x, y, z + (x - 1200) / 20 * (z == 800)

    result = fepipe.check(write_case(tmp_path, small_side(), in_class(CASE), move=askew))
    assert ("mesh.class_formulas", "inconclusive") in not_passing(result)


def test_nodes_in_the_middle_of_the_plating_take_half_of_it_off_a_web(tmp_path):
    case = CASE.replace('plating_nodes = "inner-face"\n', "")
    frame = make_plan(write_case(tmp_path, small_side(), case)).side.of_kind("frame")[0]
    assert frame.section.web_height_mm == FRAME - PLATES["SHELL"] / 2


@pytest.mark.parametrize(
    "change",
    [
        {"shuffle": True},
        {"move": lambda p: (p[0], -p[1], p[2])},
        {"case": CASE.replace('"mm"', '"m"')},
    ],
    ids=["numbers and normals", "mirrored", "units"],
)
def test_the_way_in_which_a_file_is_written_changes_no_model(tmp_path, change):
    plans = [
        make_plan(write_case(tmp_path / name, small_side(), **keys))
        for name, keys in (("plain", {}), ("changed", change))
    ]
    first, second = (plan.source.model(plan.positions.patches[:1]) for plan in plans)
    assert outline(plans[0].layout) == outline(plans[1].layout)
    mirror = (1, -1, 1) if "move" in change else 1
    assert second.structure.coordinates * mirror == pytest.approx(first.structure.coordinates)
    assert (second.structure.shells.nodes == first.structure.shells.nodes).all()
    assert (second.structure.fixed == first.structure.fixed).all()
    assert second.normals * mirror == pytest.approx(first.normals)


def test_a_fore_peak_is_laid_out_round_its_stem():
    layout = make_plan(ROOT / "cases" / "fore-peak.toml").layout
    names = {member.name for member in layout.members if member.is_primary}
    for name in ("bulkhead at x = 53.2 m", "breasthook at z = 4 m", "stringer at z = 3.5 m"):
        assert {f"{name} (port)", f"{name} (starboard)"} <= names
    assert len(layout.of_kind("frame")) == 22
    # The stem runs from x = 55.125 m at the platform to 57.225 m at the deck, 3 m higher.
    stem = layout.surface.point(layout.length / 2, np.array([0.0, layout.height]))
    assert stem == pytest.approx(np.array([[55_125, 0, 2000], [57_225, 0, 5000]]), abs=5)
    assert (layout.areas[0].bottom, layout.areas[0].top) == pytest.approx((0, 3000))
    aft = layout.surface.normal(np.array([100.0, layout.length - 100]), 1500.0)
    assert aft[0, 1] > 0.8 and aft[1, 1] < -0.8


def test_the_brackets_of_cant_frames_on_a_flared_bow_are_measured():
    side = make_plan(ROOT / "cases" / "fore-peak.toml").side
    ends = (end for spans in side.spans().spans.values() for span in spans for end in span.ends)
    brackets = [end.bracket for end in ends if end.bracket]
    # Each reaches half way up a span of 570 mm, and 240 mm along a breasthook that slopes to it.
    assert len(brackets) == 10
    assert np.array(brackets)[:, :3] == pytest.approx(np.array([[283, 220, 22]] * 10), rel=0.03)


def test_a_web_ends_at_the_other_skin_though_its_plate_carries_on():
    side = make_plan(ROOT / "cases" / "bilge.toml").side
    depths = {member.name: member.depth for member in side.members if member.is_primary}
    assert depths["girder at y = 3.6 m"] == pytest.approx(1000, abs=10)
    assert len(depths) == 4 and len(side.layout.of_kind("frame")) == 9


def test_a_thin_piece_of_a_web_is_a_feature_and_fails_its_check(tmp_path):
    sets = small_side()
    sets["THIN"] = [sets["WEB"].pop(3)]
    path = write_case(tmp_path, sets, plates=PLATES | {"THIN": 5})
    (web_frame,) = make_plan(path).layout.of_kind("web_frame")
    assert min(abs(at - 600) for at in web_frame.features) < 25
    assert ("web_frame.web_to_shell", "fail") in not_passing(fepipe.check(path))


def test_a_hole_in_a_frame_leaves_its_section_unread(tmp_path):
    sets, stations = small_side(frames=(400, 1200), xs=XS), list(pairwise(XS))
    for aft, fore in stations:
        for low, high in pairwise((0, 70, 130, FRAME)):
            if (aft, low) != (400, 70):
                corners = (aft, low), (fore, low), (fore, high), (aft, high)
                sets["FRAMES"].append([(x, y, 800) for x, y in corners])
    result = fepipe.check(write_case(tmp_path, sets))
    unread = next(check for check in result.checks if check.id == "frame.section_on_mesh")
    assert (unread.verdict, unread.members) == ("inconclusive", ("frame at z = 0.8 m",))


def with_a_gap(girths, levels):
    """Return the side, with no steel in its web frame between these heights and levels."""
    sets = small_side()
    zs, ys = sorted({*ZS, *girths}), sorted({0, FRAME, DEPTH, *levels})
    for name, elements in sets.items():  # each plate is cut along the new lines, to stay welded
        sets[name] = []
        for corners in elements:
            low, high = np.min(corners, axis=0).tolist(), np.max(corners, axis=0).tolist()
            steps = [
                list(pairwise(at for at in lines if a <= at <= b)) or [(a, b)]
                for lines, a, b in zip(((), ys, zs), low, high, strict=True)
            ]
            for box in product(*steps):
                is_inside = (
                    levels[0] <= box[1][0] < levels[1] and girths[0] <= box[2][0] < girths[1]
                )
                a, b, d, c = dict.fromkeys(product(*box))
                sets[name] += [[a, b, c, d]] * (not (name == "WEB" and is_inside))
    return sets


@pytest.mark.parametrize(
    ("girths", "levels", "is_opening"),
    [
        ((520, 680), (80, 240), True),
        ((520, 680), (0, 120), True),
        ((520, 680), (200, 310), True),
        ((600, 800), (0, 200), True),
        ((560, 640), (0, 40), False),
        ((740, 800), (0, 240), False),
    ],
    ids=["middle", "at the shell", "at the flange", "beside a frame", "scallop", "cut-out"],
)
def test_a_hole_anywhere_in_a_web_is_a_place_and_an_opening(tmp_path, girths, levels, is_opening):
    path = write_case(tmp_path, with_a_gap(girths, levels))
    (web_frame,) = make_plan(path).layout.of_kind("web_frame")
    assert min(abs(at - sum(girths) / 2) for at in web_frame.features) < 25
    missed = not_passing(fepipe.check(path))
    assert ("web_frame.opening_to_shell", "fail") in missed if is_opening else not missed


def test_a_frame_that_passes_through_a_web_without_a_weld_is_not_supported_there(tmp_path):
    side = make_plan(write_case(tmp_path, with_a_gap((760, 840), (0, 240)))).side
    spans = [(frame.position, frame.end - frame.start) for frame in side.of_kind("frame")]
    assert spans == [(400, 1200), (400, 1200), (800, 2400), (1200, 1200), (1200, 1200)]


def test_a_frame_that_is_not_welded_bars_a_pass(tmp_path):
    sets = small_side()
    sets["FRAMES"][1] = [(x, y or 0.3, z) for x, y, z in sets["FRAMES"][1]]
    result = fepipe.check(write_case(tmp_path, sets))
    assert result.verdict != "pass" and ("mesh.soundness", "inconclusive") in not_passing(result)


def test_frames_that_are_beams_are_followed_but_cannot_pass(tmp_path):
    pairs = [((aft, 0, 800), (fore, 0, 800)) for aft, fore in pairwise(XS)]
    path = write_case(tmp_path, small_side(frames=(400, 1200)), more=beams(pairs))
    assert ("frame.section_on_mesh", "inconclusive") in not_passing(fepipe.check(path))
    plan = make_plan(path)
    model = plan.source.model(plan.positions.patches[:1])
    assert [item.id for item in model.audit if not item.ok] == ["model.element_kinds"]
    assert sum(span.name == "frame at z = 0.8 m" for span in model.frame_spans) == 2
    ends = model.nominal[model.structure.beams.nodes]
    assert abs(ends[:, 1, 0] - ends[:, 0, 0]).sum() == pytest.approx(2400) and len(ends) > 20


def test_a_case_names_a_member_and_corrects_its_kind(tmp_path):
    sets = small_side(frames=(400, 1200))
    sets["SHELF"] = small_side(frames=(800,))["FRAMES"]
    case = CASE + '[[model.member]]\nname = "Shelf"\nkind = "stringer"\nsets = ["SHELF"]\n'
    plan = make_plan(write_case(tmp_path, sets, case, plates=PLATES | {"SHELF": 20}))
    (shelf,) = plan.layout.of_kind("stringer")
    assert (shelf.name, shelf.supports) == ("Shelf", (0, 1200, 2400))
    assert "stringer-midspan" in [patch.name for patch in plan.positions.patches]


def test_as_built_scantlings_lose_their_additions_and_sets_have_their_steel(tmp_path):
    case = CASE.replace('"net"', '"as-built"') + "internal_corrosion_mm = 1.5\n"
    case += '[[steel]]\nname = "mild"\nyield_mpa = 235\nsets = ["FLANGE"]\n'
    plan = make_plan(write_case(tmp_path, small_side(), case))
    model = plan.source.model([])
    shells, steels = model.structure.shells, model.structure.steels
    # Table 1.2.11.2 gives 3 mm in Mi of a PC7 ship without a coating.
    assert set(shells.thickness[model.elements_of("plating")]) == {18 - 3.0}
    assert set(shells.thickness[model.elements_of("flange")]) == {20 - 1.5}
    is_mild = np.array([steel.yield_stress == 235 for steel in steels])[shells.steel]
    assert (is_mild == model.elements_of("flange")).all()
    plates = 2400 * 1600 * 18 + 3 * 2400 * FRAME * 20 + 1600 * (DEPTH * 16 + 200 * 20)
    assert plan.source.mass()["mass_t"] == pytest.approx(plates * 7.85e-9)


def without_an_element(sets):
    sets["INSERT"] = [sets["SHELL"].pop(5)]


def without_a_strake(sets):
    sets["INSERT"] = sets["SHELL"][3::4]
    del sets["SHELL"][3::4]


@pytest.mark.parametrize(
    ("old", "new", "change", "words"),
    [
        ('"SHELL"', '"SHEL"', None, 'no set or property "SHEL". Did you mean SHELL'),
        ('"SHELL"', '"SHELL", "WEB"', None, "holds a member too"),
        ("", "", without_an_element, "has a hole, a gap or an unwelded seam beside element"),
        ("", "", without_a_strake, "carries on past its top edge"),
        ("1.2]", "2.2]", None, "model.ice_belt_m: 2.2 m is outside"),
        ("[model]", '[model]\nsupports = "file"', None, "the mesh has no supports"),
        ("[model]", '[model]\nside = "port"', None, "has only one side"),
        ("side.inp", "other.inp", None, 'there is no file "other.inp"'),
        ("[model]", "[grillage]\n[model]", None, "one of the two ways"),
    ],
)
def test_a_case_that_does_not_fit_its_mesh_is_refused(tmp_path, old, new, change, words):
    sets = small_side()
    if change:
        change(sets)
    path = write_case(tmp_path, sets, CASE.replace(old, new), plates=PLATES | {"INSERT": 18})
    with pytest.raises(fepipe.InputError) as refusal:
        fepipe.check(path)
    assert words in str(refusal.value)


def test_frames_that_are_sniped_at_a_cut_are_not_fixed_there(tmp_path):
    def sniped(point):
        x, y, z = point
        return x, 30 if y == FRAME and x in (XS[0], XS[-1]) else y, z

    def short_ends(point):  # so that the snipe is no longer than the frame is deep
        x, y, z = point
        return {400: 150, 2000: 2250}.get(x, x), y, z

    whole = fepipe.check(write_case(tmp_path / "a", small_side(), move=short_ends))
    cut = write_case(tmp_path / "b", small_side(), move=lambda p: short_ends(sniped(p)))
    assert whole.verdict == "pass" and fepipe.check(cut).verdict != "pass"


def test_a_deep_web_with_a_free_edge_is_a_flat_bar(tmp_path):
    sets = {name: own for name, own in small_side().items() if name != "FLANGE"}
    deep = write_case(tmp_path, sets, move=lambda p: (p[0], 650 if p[1] == DEPTH else p[1], p[2]))
    assert ("web_frame.web_slenderness", "fail") in not_passing(fepipe.check(deep))


@pytest.mark.parametrize("slope", [0.6, 1.0, 1.3])
def test_a_level_cut_holds_the_webs_of_a_side_with_any_flare(tmp_path, slope):
    def flared(point):
        x, y, z = point
        return x, (600 if y == DEPTH else y) - slope * z, z

    path = write_case(tmp_path, small_side(), move=flared)
    found = make_plan(path).source.found
    for cut in (cut for cut in found.cuts if cut.name in ("bottom", "top")):
        assert (cut.holds == (found.work.points[:, 2] == 1600 * (cut.name == "top"))).all()


def test_a_deep_bar_that_rests_on_the_frames_alone_is_no_support(tmp_path):
    sets = small_side()
    for low, high in pairwise(ZS[1:-1]):
        for a, b in pairwise((0, FRAME, DEPTH)):
            sets["WEB"].append([(400, a, low), (400, b, low), (400, b, high), (400, a, high)])
    kinds = [member.kind for member in make_plan(write_case(tmp_path, sets)).layout.members]
    assert (kinds.count("web_frame"), kinds.count("distributing_stringer")) == (1, 1)


def test_frames_with_a_notch_beside_a_cut_are_not_fixed_there(tmp_path):
    def notched(point):
        x, y, z = point
        return x, 40 if y == FRAME and x in (80, 2320) else y, z

    sets = small_side(xs=(0, 80, 160, *XS[1:-1], 2240, 2320, 2400))
    assert fepipe.check(write_case(tmp_path / "a", sets)).verdict == "pass"
    assert fepipe.check(write_case(tmp_path / "b", sets, move=notched)).verdict != "pass"
