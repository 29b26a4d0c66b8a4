"""The chapter over whole cases: what is checked where, what is said, and what would pass."""

import dataclasses
import itertools
import json
import random
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import fepipe
from fepipe.case import TEMPLATES, template
from fepipe.case.schema.chapter import RuleOverrides
from fepipe.cli import main
from fepipe.inputs.profiles.notation import parse_profile
from fepipe.rules.polar.checks.overrides import ENTRIES, name_of
from fepipe.rules.polar.formulas.hull import POLAR_CLASSES
from fepipe.rules.polar.formulas.steel_grade import toughness

STATIONS = [
    {"x_over_l": x, "waterline_angle_deg": alpha, "normal_frame_angle_deg": beta}
    for x, alpha, beta in ((0.0125, 38, 42), (0.0375, 33, 35), (0.0625, 27, 28), (0.0875, 21, 22))
]
SECTION = {
    "x_from_aft_m": 112.5,
    "section_modulus_m3": 2.0,
    "shear_area_m2": 0.2,
    "still_water_moment_mn_m": 200,
    "still_water_shear_mn": 10,
}
GIRDER = {
    "length_m": 150,
    "waterplane_area_m2": 2800,
    "yield_mpa": 235,
    "tensile_mpa": 400,
    "bow": "wedge",
    "waterline_angle_deg": 30,
    "section": [SECTION],
}
STEM = {
    "construction": "plate",
    "area_cm2": 300,
    "section_modulus_cm3": 2000,
    "yield_mpa": 315,
    "plate_net_thickness_mm": 50,
    "bracket_spacing_m": 0.6,
}
AS_BUILT = {"scantlings": "as-built", "internal_corrosion_mm": 1.5}
INTERMEDIATE = {"z_m": [2.0, 4.0], "profile": "FB 200x18"}
EVERY_CLAUSE = {
    "ship": {"stem_angle_deg": 25},
    "material": {"grade": "DH36"},
    "framing": "longitudinal",
    "framing_angle_deg": 45,
    "web_frames": {"profile": "T 800x18 + 200x20"},
    "hull_girder": GIRDER | {"waterplane_area_m2": 100, "waterline_angle_deg": 2},
}
FOUR_DIGITS = 5e-4


def first(result, check_id):
    return next(check for check in result.checks if check.id == check_id)


def required(result):
    ids = ("plating.net_thickness", "frame.shear_area", "frame.plastic_modulus")
    return [first(result, check_id).required for check_id in ids]


def step(check, symbol):
    return next(each.value for each in check.working if each.symbol == symbol)


def codes(result):
    return {statement.code for statement in result.not_checked}


def test_transverse_midbody_by_hand(check):
    # b = 0.7413, Pavg = 2.971, AF = 0.45. t = 200 sqrt(1.8717/355)/1.2698; p = 1.8717;
    # At = 2775.0/204.84; Zpt = 636.8 A1A, A1A = 1/(1 + sqrt(1 - 0.3136^2)).
    result = check()
    assert required(result) == approx([11.437, 13.547, 326.6], rel=FOUR_DIGITS)
    assert first(result, "frame.plastic_modulus").provided == approx(38.88 + 518.4)
    assert result.verdict == "pass"
    assert len({each.id for each in result.checks}) == len(result.checks)
    assert len(first(result, "frame.shear_area").members) == 20


def test_longitudinal_midbody_by_hand(check):
    # PPFp = 1.72, so t = 200 sqrt(2.2995/355)/(1 + 0.4/4.8). PPFs = 1, p = 1.3369;
    # b1 = 0.83812 x 0.39784; AL = 5349.4/204.84; ZpL = 904.1/(1 + sqrt(1 - 0.6045^2)).
    assert required(check(framing="longitudinal")) == approx([14.858, 26.116, 503.2], FOUR_DIGITS)


def test_oblique_framing_lies_between_the_two(check):
    along, middle, across = (required(check(framing_angle_deg=each)) for each in (20, 45, 70))
    assert across == required(check())
    assert middle == approx([(low + high) / 2 for low, high in zip(along, across, strict=True)])


def test_a_bottom_takes_the_transverse_formulas_whichever_way_it_is_framed(check):
    result = check(ship={"region": "BIb"}, framing="longitudinal")
    ratio = 0.30 / 0.45
    assert required(result)[:2] == approx([11.437 * ratio**0.5, 11.612 * ratio], FOUR_DIGITS)


def test_without_stringers_the_span_and_the_peak_factor_grow(check):
    modulus = first(check(stringers=None), "frame.plastic_modulus")
    assert (step(modulus, "p"), step(modulus, "Y")) == approx((1.8717, 0.93823), FOUR_DIGITS)
    assert modulus.verdict == "fail"


def test_a_frame_that_crosses_areas_takes_the_larger_factor(check):
    lower = {"region": "Ml"}
    crossing = check(ship=lower, ice_belt_m=[0.8, 3.9], zone=[{"region": "Mi", "z_m": [3.9, 4.0]}])
    assert required(crossing) == required(check())
    assert first(crossing, "frame.shear_area").region == "Mi"


def test_each_strake_is_checked_in_its_own_area(check):
    result = check(
        ice_belt_m=[3.0, 5.5],
        zone=[{"region": "Ml", "z_m": [0.5, 3.0]}],
        strake=[{"z_m": [0.0, 3.0], "thickness_mm": 8}, {"z_m": [5.5, 6.0], "thickness_mm": 5}],
    )
    thin, stout = (each for each in result.checks if each.id == "plating.net_thickness")
    assert (thin.region, thin.verdict, thin.remedy.value) == ("Ml", "fail", 9.0)
    assert thin.required == approx(11.437 * (0.25 / 0.45) ** 0.5, rel=FOUR_DIGITS)
    assert (stout.region, stout.verdict) == ("Mi", "pass")


def test_a_change_of_section_between_supports_does_not_shorten_the_span(check):
    change = {"action": "change", "kind": "frame", "extent_m": [3.0, 6.0], "profile": "FB 240x20"}
    result = check(ice_belt_m=[2.1, 3.9], member=[change])
    moduli = [each for each in result.checks if each.id == "frame.plastic_modulus"]
    assert [step(each, "Y") for each in moduli] == approx([0.81468] * 2, rel=FOUR_DIGITS)


def test_a_stern_that_goes_first_is_checked_as_a_bow(check):
    ship = {"bow_station": STATIONS}
    bow, stern = (check(ship=ship | {"region": each}) for each in ("B", "Si"))
    astern = check(ship=ship | {"region": "Si", "stern_first": True})
    assert required(astern)[:2] == required(bow)[:2]
    assert required(stern)[0] < required(bow)[0]


def test_an_area_that_needs_no_strengthening_says_so(write, capsys):
    path = write(ship={"region": "Mb"})
    result = fepipe.check(path)
    assert (result.loads, result.checks, result.verdict) == (None, (), "pass")
    assert result.not_checked[0].subjects == ("Mb",)
    assert main(["check", str(path)]) == 0
    assert "No part of this side needs ice strengthening" in capsys.readouterr().out


def test_a_strakes_own_wear_addition_counts_towards_the_highest_class(check):
    strake = {"z_m": [0.0, 6.0], "thickness_mm": 16.5}
    side = AS_BUILT | {"web_frames": {"profile": "T 590x16 + 200x20"}}
    assert check(**side, strake=[strake]).highest_class == "PC6"  # PC5 takes 4 mm off
    own = check(**side, strake=[strake | {"wear_addition_mm": 1}])
    assert (own.highest_class, own.checks[0].standing) == ("PC5", "user")


def test_as_built_plating_names_its_wear_addition(check):
    result = check(**AS_BUILT, plating={"thickness_mm": 14})
    plating = first(result, "plating.net_thickness")
    assert (plating.provided, plating.standing, plating.remedy.value) == (11, "text", 14.5)
    assert result.renewal[0].renewal_mm == approx(11.937, rel=FOUR_DIGITS)
    own = check(**AS_BUILT, plating={"thickness_mm": 14, "wear_addition_mm": 2.5})
    assert (own.checks[0].verdict, own.checks[0].standing) == ("pass", "user")


@pytest.mark.parametrize(
    ("changes", "verdict", "code"),
    [
        ({"frames": {"profile": "FB 100x8"}}, "fail", "web_overloaded"),
        ({"frames": {"profile": "T 200x10 + 380x40"}}, "inconclusive", "flange_outside_formula"),
        (
            {
                "framing": "longitudinal",
                "ship": {"polar_class": "PC7", "displacement_t": 5000},
                "frames": {"spacing_m": 2.0},
                "stringers": None,
            },
            "inconclusive",
            "patch_too_low",
        ),
    ],
)
def test_input_outside_a_formula_gets_a_statement_and_no_number(check, changes, verdict, code):
    modulus = first(check(**changes), "frame.plastic_modulus")
    assert (modulus.verdict, modulus.statement.code, modulus.required) == (verdict, code, None)


def test_a_simple_support_counts_only_outside_the_strengthened_area(check):
    frames = {"ends": ["simple", "fixed"]}
    modulus = first(check(frames=frames), "frame.plastic_modulus")
    assert (modulus.verdict, step(modulus, "A1")) == ("pass", approx(0.6781, rel=FOUR_DIGITS))
    short = check(intermediate_frames=INTERMEDIATE)
    assert (short.verdict, first(short, "frame.plastic_modulus").statement.code) == (
        "inconclusive",
        "simple_support",
    )


def test_a_span_shorter_than_the_structures_bars_a_pass(check):
    result = check(frames={"span_m": 1.5})
    assert step(first(result, "frame.plastic_modulus"), "Y") == approx(0.7529, rel=FOUR_DIGITS)
    assert [each.key for each in result.eased] == ["grillage.frames.span_m"]
    assert result.verdict != "pass"


def test_a_slender_primary_web_is_judged_by_its_panels(check):
    slender = {"profile": "T 800x12 + 200x20"}
    bare = first(check(web_frames=slender), "web_frame.stiffened_web")
    assert (bare.verdict, bare.required) == ("fail", approx(16.211, rel=FOUR_DIGITS))  # c2 = 2 m
    assert bare.remedy.value == "T 800x16.5 + 200x20"
    bars = [{"member": "web_frame", "spacing_m": 0.5, "profile": "FB 100x10"}]
    stiffened = check(web_frames=slender, web_stiffener=bars)
    web = first(stiffened, "web_frame.stiffened_web")
    assert (web.verdict, web.required) == ("pass", approx(10.043, rel=FOUR_DIGITS))
    assert "web_stiffeners" in codes(stiffened)


@pytest.mark.parametrize("extra", [{}, AS_BUILT, {"framing": "longitudinal"}])
@pytest.mark.parametrize("weak", ["FB 120x8", "T 100x7 + 50x8", "L 100x7 + 50x8", "HP 120x7"])
def test_the_suggested_frame_passes_and_the_next_size_down_does_not(check, weak, extra):
    remedy = first(check(frames={"profile": weak}, **extra), "frame.plastic_modulus").remedy
    profile = parse_profile(remedy.value)
    assert profile.kind == parse_profile(weak).kind
    lower = profile.web_height_mm - (20 if profile.kind == "HP" else 10)
    for each, passes in (
        (profile, True),
        (dataclasses.replace(profile, web_height_mm=lower), False),
    ):
        checks = check(frames={"profile": str(each)}, **extra).checks
        assert all(c.verdict == "pass" for c in checks if c.id.startswith("frame.")) is passes


def test_no_flat_bar_on_the_grid_is_lighter_than_the_one_suggested(check):
    remedy = first(check(frames={"profile": "FB 120x8"}), "frame.shear_area").remedy
    best = parse_profile(remedy.value)
    area = best.web_height_mm * best.web_thickness_mm
    for thickness in range(8, 26):
        height = int((area - 1) / thickness / 10) * 10  # the strongest of the lighter ones
        assert check(frames={"profile": f"FB {height}x{thickness}"}).verdict == "fail"


@pytest.mark.parametrize("extra", [{}, AS_BUILT, {"plating": {"thickness_mm": 5}}])
def test_the_highest_class_is_the_first_that_passes(check, extra):
    results = {each: check(ship={"polar_class": each}, **extra) for each in POLAR_CLASSES}
    highest = next((each for each, result in results.items() if result.verdict == "pass"), None)
    assert {result.highest_class for result in results.values()} == {highest}


def test_a_class_without_a_load_for_this_bow_is_never_the_highest(check):
    result = check(
        ship={"polar_class": "PC7", "region": "B", "bulbous_bow": True, "bow_station": STATIONS},
        plating={"thickness_mm": 38},
        frames={"profile": "T 380x30 + 200x30"},
        web_frames={"profile": "T 800x30 + 200x30"},
        stringers={"profile": "T 600x30 + 200x30"},
    )
    assert result.highest_class == "PC6"


def test_missing_inputs_are_listed_and_never_passed(check):
    result = check()
    assert {"needs_grade", "needs_hull_girder"} <= codes(result)
    assert not [c for c in result.checks if "grade" in c.id or c.id.startswith(("stem", "hull"))]


@pytest.mark.parametrize(
    ("grade", "verdict"), [("AH36", "fail"), ("DH36", "pass"), ("E36", "pass")]
)
def test_steel_grade_goes_by_the_as_built_thickness(check, grade, verdict):
    # 12 mm net is 16 mm as built, where PC5 asks for DH.
    result = check(
        ship={"polar_class": "PC5"}, material={"grade": grade}, plating={"thickness_mm": 12}
    )
    shell = first(result, "plating.steel_grade")
    assert (shell.required_grade, shell.verdict) == ("DH", verdict)


def test_steel_beyond_the_table_of_grades_is_inconclusive(check):
    shell = first(
        check(material={"grade": "FH36"}, plating={"thickness_mm": 55}), "plating.steel_grade"
    )
    assert (shell.verdict, shell.statement.code) == ("inconclusive", "too_thick_for_grades")


def test_hull_girder_by_hand(check):
    # FIB = 1.2 x 5.49, so MI = 15.32 x 6.588 at 0.75 L, where Cf = 0.5.
    result = check(ship={"stem_angle_deg": 25}, hull_girder=GIRDER)
    bending, shear = (first(result, f"hull_girder.{each}_stress") for each in ("bending", "shear"))
    assert (bending.required, bending.provided) == approx((188, 150.48), rel=FOUR_DIGITS)
    assert (shear.required, shear.provided) == approx((108.54, 66.47), rel=FOUR_DIGITS)
    icebreaker = check(ship={"stem_angle_deg": 25, "icebreaker": True}, hull_girder=GIRDER)
    failed = first(icebreaker, "hull_girder.bending_stress")
    assert (failed.verdict, failed.remedy.value) == ("fail", approx(2.135))


def test_hull_girder_needs_a_stem_that_can_ram(check):
    assert "no_ramming" in codes(check(ship={"stem_angle_deg": 85}, hull_girder=GIRDER))
    with pytest.raises(fepipe.InputError, match="stem_angle_deg"):
        check(hull_girder=GIRDER)
    with pytest.raises(fepipe.InputError, match="a blunt bow needs breadth_m"):
        check(hull_girder=GIRDER | {"bow": "blunt"})


def test_worked_stem(check):
    shell = {
        "shell_required_net_thickness_mm": 22,
        "shell_frame_spacing_m": 0.35,
        "shell_yield_mpa": 355,
    }
    result = check(ship={"displacement_t": 8610, "bow_station": STATIONS}, stem=STEM | shell)
    checks = [
        first(result, f"stem.{each}") for each in ("area", "section_modulus", "plate_thickness")
    ]
    assert [each.required for each in checks] == approx([226.8, 2290, 48.04], rel=FOUR_DIGITS)
    assert [each.verdict for each in checks] == ["pass", "fail", "pass"]


def test_stem_plates_follow_the_panel_only_in_the_bow(check):
    assert {"needs_bow_stations", "needs_bow_shell"} <= codes(check(stem=STEM))
    bow = check(ship={"region": "B", "bow_station": STATIONS}, stem=STEM)
    expected = 1.2 * required(bow)[0] * 1.5 * (355 / 315) ** 0.5
    assert first(bow, "stem.plate_thickness").required == approx(expected)


def test_a_stem_outside_the_rule_does_not_pass(check):
    ship = {"polar_class": "PC2", "bulbous_bow": True, "bow_station": STATIONS}
    result = check(ship=ship, stem=STEM)
    modulus = first(result, "stem.section_modulus")
    assert (modulus.verdict, modulus.statement.code) == ("inconclusive", "bow_not_covered")
    assert first(result, "stem.construction").verdict == "fail"


@pytest.mark.parametrize("key", ENTRIES)
def test_an_override_is_eased_exactly_where_a_check_asks_less(check, key):
    case = EVERY_CLAUSE | {"ship": {"polar_class": "PC5", "stem_angle_deg": 25}}
    default = check(**case)

    def demands(result):
        return [
            toughness(c.required_grade) if c.required_grade else c.utilisation
            for c in result.checks
        ]

    built_in = next(v.value for c in default.checks for v in c.values if v.name == name_of(key))
    values = (0.97 * built_in, built_in, 1.03 * built_in)
    if key.endswith(("class", "grade")):
        values = ("I", "III") if key.endswith("class") else ("AH", "DH", "FH")
    for value in values:
        result = check(**case, rule={key: value})
        pairs = zip(demands(result), demands(default), strict=True)
        asks_less = any(now < before - 1e-9 for now, before in pairs)
        assert [(each.key, each.given) for each in result.eased] == (
            [(f"rule.{key}", value)] if asks_less else []
        ), value


def test_eased_classes_and_grades_name_the_built_in_ones(check):
    bow = {"ship": {"region": "B", "bow_station": STATIONS}, "material": {"grade": "DH36"}}
    (eased,) = check(**bow, rule={"shell_material_class": "I"}).eased
    assert (eased.built_in, eased.given) == ("II", "I")
    (eased,) = check(**bow, plating={"thickness_mm": 55}, rule={"shell_grade": "FH"}).eased
    assert (eased.built_in, eased.given) == (None, "FH")


def test_a_wear_addition_below_the_tables_is_eased_unless_the_strake_is_gauged(check):
    strake = {"z_m": [0.0, 3.0], "thickness_mm": 18, "wear_addition_mm": 2}
    result = check(**AS_BUILT, plating={"wear_addition_mm": 2.5}, strake=[strake])
    assert [(each.key, each.built_in, each.given) for each in result.eased] == [
        ("grillage.strake[1].wear_addition_mm", 3, 2),
        ("grillage.plating.wear_addition_mm", 3, 2.5),
    ]
    gauged = strake | {"gauged_mm": 17}
    assert not check(**AS_BUILT, plating={"wear_addition_mm": 3}, strake=[gauged]).eased


def test_an_override_buys_no_pass_and_stands_beside_the_verdict(write, capsys):
    slender = {"frames": {"profile": "FB 300x18"}}
    assert main(["check", str(write(**slender))]) == 1
    path = str(write(**slender, rule={"flat_bar_slenderness": 320}))
    assert main(["check", path]) == 3
    heading, item, verdict = capsys.readouterr().out.splitlines()[-3:]
    assert heading.startswith("RELAXED")
    assert "rule.flat_bar_slenderness = 320, built in 282" in item
    assert verdict.endswith("INCONCLUSIVE")
    main(["check", path, "--json"])
    (eased,) = json.loads(capsys.readouterr().out)["eased"]
    assert (eased["built_in"], eased["given"]) == (282, 320)


def test_every_value_that_the_circular_does_not_print_can_be_replaced(check):
    assert set(ENTRIES) == set(RuleOverrides.model_fields)
    case = EVERY_CLAUSE
    rule = {key: 1.1 * entry.default for key, entry in ENTRIES.items() if entry.default}
    rule |= {"web_slenderness": 700, "web_support_spacing_m": 1.0, "bow_shape_coefficient": 0.01}
    rule |= {"shell_material_class": "III", "member_material_class": "III"}
    rule |= {"shell_grade": "EH", "member_grade": "EH"}
    rule |= {"girder_bending_stress_mpa": 175, "girder_shear_stress_mpa": 110}

    def outcome(result):
        return [(c.required, c.provided, c.required_grade) for c in result.checks]

    default = check(**case)
    assert {check.standing for check in default.checks} == {"text"}
    for key, value in rule.items():
        result = check(**case, rule={key: value})
        assert outcome(result) != outcome(default), key
        assert "user" in {value.standing for check in result.checks for value in check.values}
        assert f"rule.{key}" in result.warnings[-1]


def test_random_sides_give_positive_numbers_or_a_statement(check):
    rng = random.Random(5)
    profiles = ["FB 80x6", "FB 300x25", "T 150x8 + 180x30", "L 250x12 + 90x16", "HP 260x12"]
    for region, profile in itertools.product(["B", "BIb", "Mi", "Sl"], profiles * 2):
        result = check(
            ship={
                "polar_class": rng.choice(POLAR_CLASSES),
                "region": region,
                "bow_station": STATIONS,
            },
            framing=rng.choice(["transverse", "longitudinal"]),
            framing_angle_deg=rng.choice([None, rng.uniform(0, 90)]),
            plating={"thickness_mm": rng.uniform(6, 50)},
            frames={"profile": profile, "spacing_m": rng.choice([0.4, 0.8, 1.2])},
            stringers=None,
        )
        for each in result.checks:
            if each.required is None or each.provided is None:
                assert each.statement and each.verdict != "pass"
            else:
                assert 0 < each.required < 1e6
                assert (each.verdict == "pass") == (each.provided >= each.required)


@pytest.mark.parametrize("name", TEMPLATES)
def test_templates_pass(name, tmp_path):
    path = tmp_path / "case.toml"
    path.write_text(template(name), encoding="utf-8")
    assert fepipe.check(path).verdict == "pass"


def test_the_command_prints_json_and_sets_the_status(write, capsys):
    assert main(["check", str(write(frames={"profile": "FB 100x8"})), "--json"]) == 1
    printed = json.loads(capsys.readouterr().out)
    assert (printed["verdict"], printed["loads"]["force_mn"]) == (
        "fail",
        approx(5.877, FOUR_DIGITS),
    )
    modulus = next(each for each in printed["checks"] if each["id"] == "frame.plastic_modulus")
    assert (modulus["required"], modulus["unit"], modulus["clause"]) == (None, "cm3", "1.2.6.3")
    assert main(["check", str(write(intermediate_frames=INTERMEDIATE))]) == 3


def test_the_table_shows_working_and_remedy(write, capsys):
    assert main(["check", str(write(plating={"thickness_mm": 11})), "--working"]) == 1
    shown = capsys.readouterr().out
    for text in ("500*0.4*sqrt(1.8717/355)", "Passes with 11.5 mm"):
        assert text in shown


@pytest.mark.parametrize(("name", "loaded"), [("midbody", b"[]"), ("bow", b"['scipy']")])
def test_the_command_loads_nothing_heavy_but_a_curved_shells_spline(name, loaded):
    case = Path(__file__).parents[2] / "cases" / f"{name}.toml"
    program = (
        "import sys; from fepipe.cli import main; main(['check', sys.argv[1]]);"
        "heavy = {'gmsh', 'numba', 'scipy', 'matplotlib', 'fepipe.fem', 'fepipe.model'};"
        "print(sorted(heavy & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", program, case], capture_output=True, check=True)
    assert done.stdout.split()[-1] == loaded


def test_the_manuals_girder_and_stem_are_accepted(write):
    manual = (Path(__file__).parents[2] / "docs/reference/clauses.md").read_text(encoding="utf-8")
    path = write(ship={"stem_angle_deg": 25, "bow_station": STATIONS})
    examples = [block.partition("```")[0] for block in manual.split("```toml")[1:]]
    path.write_text("\n".join([path.read_text(encoding="utf-8"), *examples]), encoding="utf-8")
    result = fepipe.check(path)
    assert (result.verdict, first(result, "stem.bracket_thickness").required) == (
        "pass",
        approx(19.8),
    )
    assert not {code for code in codes(result) if code.startswith("needs_")} - {"needs_grade"}


def test_a_panel_wider_than_it_is_high_also_spans_between_its_stringers(check):
    # 2.4 m wide and 0.8 m high: s = 0.8, l = 2.4, PPFp = 1.5, and b/s = 0.9266, so
    # t = 400 sqrt(2.0054/355) x 0.99730/1.16667. The transverse formula gives 11.5 mm.
    bay = {"action": "remove", "kind": "frame", "between_m": [2.5, 4.7], "extent_m": [2.0, 2.8]}
    result = check(ice_belt_m=[2.0, 2.8], stringers={"z_m": [2.0, 2.8]}, member=[bay])
    plating = first(result, "plating.net_thickness")
    assert (plating.required, plating.verdict) == (approx(25.70, rel=FOUR_DIGITS), "fail")


def test_the_stems_shell_keys_do_not_ease_a_panel_in_the_bow(check):
    shell = {
        "shell_required_net_thickness_mm": 5,
        "shell_frame_spacing_m": 0.4,
        "shell_yield_mpa": 355,
    }
    bow = {"region": "B", "bow_station": STATIONS}
    own, eased = (
        first(check(ship=bow, stem=each), "stem.plate_thickness") for each in (STEM, STEM | shell)
    )
    assert eased.required == own.required


def test_confirming_a_value_of_the_ships_class_does_not_raise_the_highest_class(check):
    side = AS_BUILT | {"web_frames": {"profile": "T 590x16 + 200x20"}}
    confirmed = {"thickness_mm": 17.5, "wear_addition_mm": 3}  # PC5 takes 4 mm off
    assert check(**side, plating=confirmed).highest_class == "PC6"
    assert check().highest_class == "PC5"  # where 22 mm as built would need DH
    graded = check(material={"grade": "AH36"}, rule={"shell_grade": "AH", "member_grade": "AH"})
    assert (graded.verdict, graded.highest_class) == ("pass", "PC6")


def test_the_bows_shell_as_given_for_one_class_proves_no_higher_one(check):
    stem = STEM | {"area_cm2": 2000, "shell_required_net_thickness_mm": 20}
    stem |= {"shell_frame_spacing_m": 0.4, "shell_yield_mpa": 355}
    result = check(stem=stem)
    assert (result.verdict, result.highest_class) == ("pass", "PC6")
