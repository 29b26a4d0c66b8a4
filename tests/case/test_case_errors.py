"""A bad case file gets one message that names the file, each key at fault and the cure."""

import re
from pathlib import Path

import pytest
from first_load import build_side, design_load
from hypothesis import given, settings
from hypothesis import strategies as st

import fepipe
from fepipe.case import parse_case, read_case, template
from fepipe.errors import InputError


def edited(text=None, **values):
    """A template with the first line for each key given a new value, or removed for None."""
    text = text or template()
    for key, value in values.items():
        line = "" if value is None else f"{key} = {value}"
        text, count = re.subn(rf"(?m)^(# )?{key} = .*", lambda _, line=line: line, text, count=1)
        assert count == 1
    return text


def with_patches(*names, member="web_frame", x_m=2.1, text=None):
    table = "\n[[patch]]\nname = '{}'\nmember = '{}'\nx_m = {}\nz_m = 2.0\n"
    return (text or template()) + "".join(table.format(name, member, x_m) for name in names)


def refusal(text):
    with pytest.raises(InputError) as caught:
        parse_case(text, "side.toml")
    assert str(caught.value).startswith("side.toml")
    return str(caught.value)


@pytest.mark.parametrize(
    ("key", "value", "cure"),
    [
        ("format", "2", "format = 1"),
        ("format", "true", "format = 1"),
        ("format", None, "format = 1"),
        ("name", "5", "double quotes"),
        ("name", '"\\u001b[2J"', "control character"),
        ("polar_class", '"PC8"', '"PC7"'),
        ("displacement_t", "20", "write 20000"),
        ("icebreaker", '"no"', "without quotes"),
        ("icebreaker", "1", "true nor false"),
        ("yield_mpa", "355e6", "in Pa, write 355"),
        ("yield_mpa", "nan", "finite"),
        ("yield_mpa", "-inf", "finite"),
        ("yield_mpa", "9" * 400, "finite"),
        ("yield_mpa", "true", "not a number"),
        ("yield_mpa", '"355"', "without quotes"),
        ("youngs_modulus_mpa", "206", "in GPa, write 206000"),
        ("spacing_m", "400", "in mm, write 0.4"),
        ("thickness_mm", "0.018", "in m, write 18"),
        ("framing", '"transvers"', "Did you mean transverse"),
        ("scantlings", None, '"as-built"'),
        ("internal_corrosion_mm", "0.5", "outside 1 to"),
        ("internal_corrosion_mm", "1.5", "no effect on net"),
        ("ice_belt_m", "[3.5, 0.5]", "[bottom, top]"),
        ("ice_belt_m", "[0,5, 3,5]", "takes 2 entries, not 4"),
        ("ice_belt_m", "[0.5, 4.5]", "outside the panel"),
        ("x_m", "4.2", "not a list"),
        ("x_m", "[]", "not 0"),
        ("x_m", "[2.1, 9.0]", "outside the panel"),
        ("x_m", "[0, 4.2]", "bulkhead"),
        ("x_m", "[4.2, 2.1, 4.2]", "listed twice"),
        ("x_m", "[4.2, 4.21]", "nearly coincide"),
        ("x_m", "[2,1, 6,3]", "decimal commas"),
        ("x_m", "[\n  2,1,\n  6,3,\n]", "decimal commas"),
        ("z_m", "[3.99]", "deck"),
        ("profile", '"HP 26x12"', "60 to 500 mm"),
        ("profile", '"L 200x10"', "for an angle"),
    ],
)
def test_bad_value(key, value, cure):
    message = refusal(edited(**{key: value}))
    assert f"{key}: " in message
    assert cure in message
    assert "\n" not in message  # one fault brings no others in its train


@pytest.mark.parametrize(
    ("addition", "expected"),
    [
        (
            "[grillage.inner_side]\ndistance_m = 1.2",
            "grillage.inner_side.thickness_mm: is missing",
        ),
        ("[mesh]\nsize_mm = 100\ncoarse_size_mm = 50", "mesh.coarse_size_mm: 50 is below"),
        ("[mesh]\nsize = 100", "mesh.size: is not a known key. Did you mean size_mm?"),
        ("[mesh]\nyield_mpa = 355", "in [material]"),
        ("[grillage.platting]\nsteel = 5", "Did you mean plating?"),
        ("[[grillage.deck]]\nwidth_mm = 900", "Did you mean width_m? Its value is in m."),
        ("[stem]\nconstruction = 'plate'\narea_cm2 = 0", "a plate stem needs yield_mpa"),
        ("[stem]\nshell_yield_mpa = 355", "go together"),
        ("[hull_girder]\nyield_mpa = 355\ntensile_mpa = 300", "tensile_mpa: is below"),
        ("[hull_girder]\nlength_m = 90\nsection = [{x_from_aft_m = 95}]", "is beyond length_m"),
        ("[ice_class]\nname = 'Ice2'", "ice_class.region: is missing"),
        (
            "[ice_class]\nname = 'Ice2'\nside = 'vertical'\nstation = [{}]",
            "station[1]: needs frame_angle_deg",
        ),
        (
            "[ice_class]\nname = 'Ice2'\nstation = [{x_over_l = 0}, {x_over_l = 0}]",
            "the same x_over_l",
        ),
        ("[analysys]", "Did you mean analysis?"),
        ("[analysis]\nstep_scale = 2", "analysis.step_scale: 2 is outside"),
        ("[analysis]\ncapacity_points_percent = [1, 0.5]", "first point is not below"),
        ("[analysis]\nimperfection = 'none'\nbow_imperfection_scale = 2", "has no effect"),
        ("[patch]\nname = 'a'", "[[patch]]"),
    ],
)
def test_bad_table(addition, expected):
    assert expected in refusal(f"{template()}\n{addition}\n")


def test_as_built_needs_the_internal_addition():
    assert "internal_corrosion_mm: is missing" in refusal(edited(scantlings='"as-built"'))


def test_all_faults_come_at_once():
    text = edited(spacing_m=400, x_m="[2.1, 9.0, 'a']", region='"B"').replace("yield_", "yeild_")
    lines = refusal(with_patches("a", x_m=20, text=text)).splitlines()
    assert {line.split(":")[0].strip() for line in lines[1:]} == {
        "ship.bow_station",
        "material.yield_mpa",
        "material.yeild_mpa",
        "grillage.frames.spacing_m",
        "grillage.web_frames.x_m",
        "grillage.web_frames.x_m[3]",
        "patch[1].x_m",
    }


@pytest.mark.parametrize(
    "name",
    [
        "belt-top",
        "Belt-Bottom",
        "STRINGER-midspan-2",
        "../up",
        "a/b",
        "a\\b",
        "c:",
        "",
        "..",
        "a.",
        "NUL",
        "com1.x",
        "=1+1",
        "x" * 61,
    ],
)
def test_unsafe_or_reserved_patch_name(name):
    assert "patch[1].name: " in refusal(with_patches(name))


def test_ordinary_patch_names():
    names = ["шпангоут 12", "belt-top-aft", "x4.8_z3"]
    assert [patch.name for patch in parse_case(with_patches(*names)).patch] == names


def test_patch_names_differ_in_more_than_letter_case():
    assert 'patch[2].name: "Web" is already' in refusal(with_patches("web", "Web"))


def test_stringer_patch_needs_stringers():
    text = with_patches("a", member="stringer", text=template("longitudinal"))
    assert "patch[1].member: the side has no stringers" in refusal(text)


@pytest.mark.parametrize(
    ("values", "key"),
    [
        ({"polar_class": '"PC5"', "bulbous_bow": "true"}, "bulbous_bow"),
        ({"polar_class": '"PC5"', "normal_frame_angle_deg": 10}, "bow_station"),
        ({"stem_angle_deg": 80}, "stem_angle_deg"),
        ({"stem_angle_deg": 85, "normal_frame_angle_deg": 11}, "stem_angle_deg"),
    ],
)
def test_bow_outside_the_rule(values, key):
    message = refusal(edited(template("bow"), **values))
    assert f"ship.{key}: " in message
    assert "1.2.3.1.8" in message


@pytest.mark.parametrize("values", [{"region": '"BIi"'}, {"region": '"Si"', "stern_first": "true"}])
def test_bow_patch_needs_stations(values):
    assert "ship.bow_station: is missing" in refusal(edited(**values))


@pytest.mark.parametrize(
    ("key", "value", "cure"),
    [
        ("spacing_m", "0,35", "decimals with a point"),
        ("spacing_m", ".35", "a digit on each side"),
        ("thickness_mm", "18 mm", "number alone"),
        ("name", "1100-20", "Put text in double quotes"),
        ("name", "301A", "Put text in double quotes"),
        ("thickness_mm", "16-18", "one number"),
        ("polar_class", "PC6", "double quotes"),
        ("polar_class", "“PC6”", "straight quotes"),
        ("yield_mpa", "355\nyield_mp\u0430 = 315", "Latin letters"),
        ("icebreaker", "True", "lower case"),
        ("yield_mpa", "355\nyield_mpa = 315", "once"),
    ],
)
def test_bad_toml(key, value, cure):
    message = refusal(edited(**{key: value}))
    assert re.search(r"line \d+", message)
    assert key[:-1] in message
    assert cure in message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "no such file"),
        (b"", "is empty"),
        (b"PK\x03\x04\x00\x00", "not a text file"),
        (b"#" * 1_000_001, "too large"),
        (b"a = " + b"[" * 5000, "nested"),
        (b"a." * 5000 + b"a = 1", "line 1 has a key too deeply nested"),
    ],
    ids=["missing", "empty", "binary", "huge", "nested", "dotted"],
)
def test_bad_file(tmp_path, content, cause):
    path = tmp_path / "side.toml"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(InputError, match=rf"side\.toml: .*{cause}"):
        read_case(path)


def test_a_path_that_cannot_be_a_file(tmp_path):
    with pytest.raises(InputError, match="folder"):
        read_case(tmp_path)
    with pytest.raises(InputError, match="Check the path"):
        read_case(tmp_path / ("x" * 300))


FULL = re.sub(r"(?m)^# (\[|\w+ = )", r"\1", edited(template("bow"), scantlings='"as-built"'))
LINES = [line for line in FULL.splitlines() if line and not line.startswith("#")]
ODD_VALUES = [
    "0",
    "-1",
    "3",
    "90",
    "nan",
    "true",
    "''",
    "'B'",
    "[]",
    "[1]",
    "[1, 2]",
    "[[1], 2]",
    "{}",
    "[{}]",
    "{a = 1}",
    "2020-01-01",
    None,
]


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(st.dictionaries(st.integers(0, len(LINES) - 1), st.sampled_from(ODD_VALUES), max_size=4))
def test_any_mangled_case_gives_a_load_or_a_refusal(changes):
    lines = list(LINES)
    for index, value in changes.items():
        key = lines[index].split("#")[0].split("=")[0].strip("[] ")
        lines[index] = "" if value is None else f"{key} = {value}"
    try:
        case = parse_case("\n".join(lines), "side.toml")
        assert design_load(case).required_mpa > 0
        assert build_side(case).strakes[0].thickness > 0
    except InputError as error:
        assert str(error).startswith(("side.toml", "grillage.", "the side has"))


@pytest.mark.parametrize("kind", ["deck", "passport", "power"])
def test_an_example_of_another_kind_is_named(kind):
    with pytest.raises(InputError, match=f"is a {kind} file"):
        fepipe.check(Path(__file__).parents[2] / "cases" / f"{kind}.toml")
