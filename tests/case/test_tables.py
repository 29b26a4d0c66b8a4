"""Tables of scantlings, of offsets and of frames, as yards keep them."""

import shutil
from pathlib import Path

import openpyxl
import pytest
import stand_in

import fepipe
from fepipe.case import parse_case, read_case
from fepipe.case.reader import read_whole
from fepipe.case.ship import read_ship
from fepipe.cli import main
from fepipe.planning.listed_positions import listed_candidates
from fepipe.planning.plans import make_plan

FAULTS = Path(__file__).parents[1] / "fixtures" / "faults"
SIDE = """format = 1
ship = {polar_class = "PC7", displacement_t = 5000, region = "Mi"}
material = {grade = "DH32"}
[grillage]
length_m = 4.8
height_m = 3.0
framing = "transverse"
ice_belt_m = [2.4, 4.6]
scantlings = "net"
members_file = "members.csv"
coordinates = {aft_x_m = 60, bottom_z_m = 2, aft_frame = 100, frame_spacing_m = 0.4}
plating = {thickness_mm = 12}
frames = {spacing_m = 0.4, profile = "FB 200x16"}
"""
TABLE = """kind,x,x_from,x_to,z,z_from,z_to,profile,thickness,steel
strake,,,,,2.2,4.8,,18,EH36
web_frame,62.4,,,,,,T 400x12 + 150x20,,
stringer,,,,3.5,,,T 300x12 + 150x20,,
frame,,63.2,64,,,,HP 220x10,,
"""
RUSSIAN = """Набор борта, лист 2

Поз.;Элемент;Шп.;Шп. от;Шп. до;z, мм;z от;z до;Профиль;Толщина, мм;Сталь;Примечание
;;;;;;мм;мм;;;;
1;Пояс;-;;;;2200;4 800;;18,0;NV E36;ледовый
2;Рамный шпангоут;106;;;;;;⊥ 12х400/20х150;;;
3;Стрингер;;;;3500;;;T300x12/150x20;;;
4;Шпангоут;;108;#110;;;;BF 220*10;;;
"""


@pytest.fixture
def side(tmp_path):
    def read(table, name="members.csv"):
        (case := tmp_path / "side.toml").write_text(SIDE.replace("members.csv", name))
        if table is not None:
            (tmp_path / name).write_bytes(table.encode() if isinstance(table, str) else table)
        return make_plan(case).side

    return read


def test_a_table_gives_the_members_and_strakes(side):
    found = side(TABLE)
    assert [(s.top, s.thickness, s.steel.yield_mpa) for s in found.strakes] == [
        (200, 12, 315),
        (2800, 18, 355),
        (3000, 12, 315),
    ]
    assert [(m.position, str(m.given)) for m in found.members if m.given.kind != "FB"] == [
        (2400, "T 400x12 + 150x20"),
        (1500, "T 300x12 + 150x20"),
        *((x, "HP 220x10") for x in (3200, 3600, 4000)),
    ]


def test_a_russian_table_and_a_workbook_read_alike(side, tmp_path):
    book = openpyxl.Workbook()
    for line in TABLE.splitlines():
        book.active.append([float(c) if c[:1].isdigit() else c for c in line.split(",")])
    book.save(tmp_path / "members.xlsx")
    assert side(RUSSIAN.encode("utf-8-sig")) == side(None, "members.xlsx") == side(TABLE)


def test_a_row_of_dashes_is_an_empty_row(side):
    assert side(TABLE.replace("strake,", ",-,-,-,-,-,-,,-,\nstrake,")) == side(TABLE)


def test_the_case_carries_its_table(side, tmp_path):
    expected = side(TABLE)
    (copy := tmp_path / "copy.toml").write_text(read_whole(tmp_path / "side.toml").text)
    (tmp_path / "members.csv").unlink()
    assert make_plan(copy).side == expected


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("thickness", "thickness (cm)", r'column "thickness \(cm\)" is not supported'),
        ("steel", "weld", 'column "weld" is not supported'),
        ("kind,", "All sizes in inches\nkind,", 'row 1: gives "inches"'),
        (",18,", ",18 m,", 'row 2: thickness is "18 m"'),
        ("62.4", "62400", "row 3: at_m: .* If it is in mm"),
        ("stringer,,", "stringer,62,", "row 4: it runs along x"),
        ("strake,,,,,2.2,4.8,", "strake,,,,,2.2,4.8,FB 90x9", "row 2: profile: does not apply"),
        ("63.2,64", "63.2,", "row 5: takes either x, or both"),
        ("web_frame", "pillar", 'row 3: the kind is "pillar"'),
        ("HP 220x10", "220x10", "row 5: profile: .* could mean"),
        (",x,", ",frame mm,", '"frame" cannot be in mm'),
        ("kind,", "web_frame,61.2,,,,,,FB 300x20\nkind,", "row 1: looks like data"),
        ("kind,", "A,0,4,9\nkind,", "row 1: looks like data"),
        ("strake,", "-- strake,", "row 2 starts with .* may not be a comment"),
        ("strake,", "(strake),", r'row 2: the kind is "\(strake\)"'),
        ("strake,", "//,", "row 2 starts with .* may not be a comment"),
        ("strake,", "#REF!,", 'row 2: the kind is "#REF!"'),
        (",18,EH36", ",18,5,", "row 2: .* 18,5 may be one number"),
        (",EH36", ',"EH36', "row 2: has a quote"),
        ("strake,", "inner strake,", r"row 2: needs the table \[grillage.inner_side\]"),
        ("T 300x12 + 150x20", "", r"row 4 of members\.csv: profile: is missing"),
        ("EH36", "oak", r"row 2 of members\.csv: steel: no .* has the name"),
        ("62.4", "70", r"row 3 of members\.csv: 70 m is outside the panel"),
        ("web_frame,", "strake,,,,,3,4,,9\nweb_frame,", r"row 3 of .* overlaps row 2 of members"),
    ],
)
def test_what_a_table_cannot_mean_is_refused(side, old, new, cause):
    with pytest.raises(fepipe.InputError, match=cause):
        side(TABLE.replace(old, new, 1))


@pytest.mark.parametrize("frames", ["3,9", "103,109", "#103,109", "9-2", "103–109", "103, 109"])
def test_what_may_be_several_frames_is_refused(side, frames):
    with pytest.raises(fepipe.InputError, match=r"row 2: frame is .* may mean several frames"):
        side(f"kind;frame;profile\nweb frame;{frames};T400x12/150x16\n")


@pytest.mark.parametrize("frame", ["106.5", "106,5", "#106+0.2", "107-200 mm", "106+0,2"])
def test_a_place_between_frames(side, frame):
    found = side(f"kind;frame;profile\nweb frame;{frame};T400x12/150x16\n")
    assert found.of_kind("web_frame")[0].position == 2600


@pytest.mark.parametrize("mark", ["# ", "#", "//", "// "])
def test_a_row_that_is_commented_out_is_skipped_and_said(side, tmp_path, mark):
    assert [s.thickness for s in side(TABLE.replace("strake", f"{mark}strake")).strakes] == [12]
    assert fepipe.check(tmp_path / "side.toml").warnings[0].endswith("not used: 2.")


def test_a_row_that_overrides_another_is_said(side, tmp_path):
    side(TABLE + "frame,,63.2,64,,,,HP 240x10,,\n")
    assert "same members as row 5" in fepipe.check(tmp_path / "side.toml").warnings[0]


def test_a_heading_of_two_rows_gives_one_unit(side):
    table = "kind;z, mm;;thickness;x;profile\n;from, mm;to;mm\n"
    table += "strake;2200;4800;18\nweb frame;;;;62.4;T400x12/150x16\n"
    assert [(s.top, s.thickness) for s in side(table).strakes][1] == (2800, 18)
    with pytest.raises(fepipe.InputError, match='row 2: gives units, but also "from, m"'):
        side(table.replace("from, mm", "from, m"))


def test_a_table_in_a_code_fence(side):
    assert side(f"```csv\n{TABLE}```\n") == side(TABLE)


def test_a_zero_byte_is_named(side):
    with pytest.raises(fepipe.InputError, match="holds a zero byte"):
        side("kind;z;profile\nframe;3;FB 200x16\0\n")


def test_spaces_cannot_show_which_cell_is_empty(side):
    with pytest.raises(fepipe.InputError, match="row 2: has fewer cells than headings"):
        side("kind z_from z_to thickness wear gauged\nstrake 2.2 4.8 15 14\n")


def test_a_fault_names_its_row_after_the_cases_own_entries(side, tmp_path):
    own = '[[ grillage.member ]]\naction = "remove"\nkind = "frame"\nat_m = 71\n'
    (tmp_path / "members.csv").write_text(TABLE.replace("62.4", "70"))
    (case := tmp_path / "side.toml").write_text(SIDE + own)
    with pytest.raises(fepipe.InputError, match=r"(?s)row 3 of members.csv: 70.*member\[1\].at_m"):
        fepipe.check(case)
    case.write_text(SIDE + 'member = [{action = "remove", kind = "frame", at_m = 60.4}]\n')
    with pytest.raises(fepipe.InputError, match=r"members.csv: row 3: .* writes that inline"):
        fepipe.check(case)


@pytest.mark.parametrize("own", ['ship.region = "Mi"', 'ship = {region = "Mi"}'])
def test_a_ships_tables_go_into_a_side_with_dotted_or_inline_keys(tmp_path, own):
    ship = shutil.copy(FAULTS / "dotted-ship.toml", tmp_path)
    text = (FAULTS / "dotted-side.toml").read_text().replace('ship.region = "Mi"', own)
    (tmp_path / "dotted-side.toml").write_text(text)
    (case,) = read_ship(Path(ship)).each_side(lambda side: parse_case(side.file.text))
    assert (case.name, case.ship.region, len(case.ship.bow_station)) == ("dotted-side", "Mi", 4)
    assert fepipe.check(ship).verdict == "pass"


@pytest.mark.parametrize(
    "table", ["x;z\n#106;3,5\n", "Frame;z\n106;3,5\n", "x, мм;z\nшп. 105+400 мм;3,5\n"]
)
def test_a_position_may_be_a_frame(side, tmp_path, table):
    side(TABLE)
    (places := tmp_path / "places.csv").write_text(table, "utf-8")
    (patch,) = listed_candidates(make_plan(tmp_path / "side.toml"), places).patches
    assert (patch.x_m, patch.z_m) == (2.4, 1.5)


def test_mesh_prints_the_drawings_places_and_returns_the_models(side, tmp_path, capsys):
    side(TABLE)
    main(["mesh", str(tmp_path / "side.toml"), "--patch", "stringer-midspan"])
    (mesh,) = fepipe.mesh(tmp_path / "side.toml", patches=["stringer-midspan"])
    assert f"x = {60 + mesh.x_m:.3f} m, z = 3.500 m" in capsys.readouterr().out
    assert mesh.z_m == 1.5


def offsets(tmp_path, heading):
    (case := tmp_path / "side.toml").write_text((FAULTS / "offsets-wl-labels.toml").read_text())
    rows = (FAULTS / "offsets-wl-labels.csv").read_text().splitlines()[1:]
    (tmp_path / "offsets-wl-labels.csv").write_text("\n".join([heading, *rows]), "utf-8")
    return read_case(case).grillage.shape


@pytest.mark.parametrize(
    "heading",
    [
        "Station;WL 0;WL 0.8;WL 1.6",
        "x;ВЛ0;ВЛ800;ВЛ1600",
        "x;z=0;z=0,8;z=1,6",
        "x;0;800 WL;WL 1600 mm",
    ],
)
def test_a_waterlines_name_gives_its_height(tmp_path, heading):
    shape = offsets(tmp_path, heading)
    assert (shape.z_m, shape.half_breadth_m[0]) == ((0, 0.8, 1.6), (5.0, 5.2, 5.3))


@pytest.mark.parametrize(
    ("heading", "cause"),
    [
        ("x;WL 0;WL 1;WL 2", "number or its height"),
        ("Half-breadths in feet\nx;0;0.8;1.6", 'gives "feet"'),
        ("Полушироты, см\nx;0;0.8;1.6", 'gives "см"'),
    ],
)
def test_offsets_that_may_mean_something_else_are_refused(tmp_path, heading, cause):
    with pytest.raises(fepipe.InputError, match=cause):
        offsets(tmp_path, heading)


def test_a_title_that_gives_no_unit_is_skipped(tmp_path):
    assert offsets(tmp_path, "300 ft barge, см. чертёж\nx;0;0.8;1.6").z_m == (0, 0.8, 1.6)


def test_the_ships_whole_frame_table_is_taken(tmp_path):
    side = make_plan(FAULTS / "whole-frame-table.toml").side
    assert side.of_kind("web_frame")[0].name == "web frame at x = 71.2 m (#106)"
    assert side.axes.x_of_frame(8) == -(4 * 600 + 90 * 750 + 2 * 500)
    assert side.axes.x_of_frame(141) == 36 * 600 + 400
    text = (FAULTS / "whole-frame-table.toml").read_text()
    (case := tmp_path / "side.toml").write_text(text.replace("= 0.6", "= 0.7", 1))
    with pytest.raises(fepipe.InputError, match=r"the numbering has 0\.6 m at frame 104"):
        fepipe.check(case)


def test_a_tank_top_is_the_double_bottom(tmp_path):
    ends = 'aft = "bulkhead"\nfore = "bulkhead"\nbottom = "tank_top"\ntop = "deck"'
    case = stand_in.write_case(tmp_path, more=f"[grillage.boundaries]\n{ends}")
    assert read_case(case).grillage.boundaries.bottom == "double_bottom"
