"""Inclined and curved shells against geometry, and tables of offsets as people save them."""

import math

import numpy as np
import openpyxl
import pytest
from first_load import build_side, find_positions
from long_form import BASE, case_with, refusal, side_with
from scipy.interpolate import RectBivariateSpline

from fepipe.case import parse_case, read_case
from fepipe.case.reader import read_whole
from fepipe.errors import InputError
from fepipe.layout.surface import Surface

SHAPE = "[grillage.shape]\n"
COS_30 = math.cos(math.radians(30))


def test_flare_lengthens_frames_and_leaves_their_spacing():
    side = side_with(SHAPE + "flare_angle_deg = 30")
    frame, stringer = side.of_kind("frame")[0], side.of_kind("stringer")[0]
    assert side.true_length(frame, 0, 2400) == pytest.approx(2400 / COS_30)
    assert side.spacings(frame, 1000) == pytest.approx((400, 400))
    assert side.surface.normal(0, 0) == pytest.approx([0, COS_30, 0.5])
    assert side.web_angle_deg(frame, 1000) == pytest.approx(90)
    # The shell above a level stringer leans away from it.
    assert side.web_angle_deg(stringer, 1000) == pytest.approx(120)


def test_a_waterline_angle_widens_the_spacing_and_turns_transverse_webs():
    side = side_with(SHAPE + "waterline_angle_deg = 30")
    frame = side.of_kind("frame")[0]
    assert side.spacings(frame, 1000) == pytest.approx((400 / COS_30,) * 2)
    assert side.web_angle_deg(frame, 1000) == pytest.approx(60)
    normal = side_with(SHAPE + 'waterline_angle_deg = 30\nwebs = "normal"')
    assert normal.web_angle_deg(frame, 1000) == pytest.approx(90)


def test_spacing_times_length_is_the_area_of_a_skewed_panel():
    side = side_with(SHAPE + "waterline_angle_deg = 45\nflare_angle_deg = 45")
    frame = side.of_kind("frame")[0]
    area = side.spacings(frame, 1000)[0] * side.true_length(frame, 0, 1000)
    assert area == pytest.approx(400 * 1000 * math.sqrt(3))


def test_two_angles_give_a_parabola():
    surface = side_with(SHAPE + "waterline_angle_deg = [0, 45]").surface
    girth = 7200 * (math.sqrt(2) + math.asinh(1)) / 2
    assert surface.arc_length("horizontal", 0, 0, 7200) == pytest.approx(girth)
    assert surface.advance("horizontal", 0, 0, girth) == pytest.approx(7200)


def test_the_spline_agrees_with_fitpack():
    x, z = np.linspace(0, 1, 60) ** 1.3 * 40_000, np.array([0, 900, 2000, 2500, 4800.0])
    offsets = np.random.default_rng(1).normal(0, 30, (60, 5))
    ours, theirs = (
        Surface.of_offsets(x, z, offsets),
        RectBivariateSpline(x, z, offsets),
    )
    at = np.linspace(0, 40_000, 23), np.linspace(0, 4800, 23)
    assert ours.point(*at)[:, 1] == pytest.approx(theirs.ev(*at), abs=1e-3)
    assert ours.rate("horizontal", *at)[:, 1] == pytest.approx(theirs.ev(*at, dx=1), abs=1e-6)
    assert ours.rate("vertical", *at)[:, 1] == pytest.approx(theirs.ev(*at, dy=1), abs=1e-6)


def test_a_patch_keeps_its_size_on_a_flared_shell():
    top = find_positions(case_with(SHAPE + "flare_angle_deg = 30")).patches[0]
    assert top.height_m == pytest.approx(0.7413, rel=1e-4)
    assert top.z_m == pytest.approx(4.4 - top.height_m / 2 * COS_30)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("", "Give one of the two"),
        ("waterline_angle_deg = 68\nflare_angle_deg = 68", "turns 74 degrees"),
        ("x_m = [0, 7]\nz_m = [0, 5]\nhalf_breadth_m = [[8, 9], [7, 8]]", "Cover it all"),
        ("x_m = [0, 8]\nz_m = [0, 2, 5]\nhalf_breadth_m = [[8, 9], [7, 8]]", "of 3 values"),
        ('offsets_file = "a.csv"', "cannot be read from here"),
    ],
)
def test_bad_shape(keys, message):
    assert message in refusal(SHAPE + keys)


@pytest.fixture
def with_offsets(tmp_path):
    def write(table, encoding="utf-8"):
        (tmp_path / "lines.csv").write_bytes(table.encode(encoding))
        (tmp_path / "side.toml").write_text(f'{BASE}{SHAPE}offsets_file = "lines.csv"\n')
        return tmp_path / "side.toml"

    return write


@pytest.mark.parametrize(
    ("table", "encoding"),
    [
        ("x,0,4.8\n0,8,9.2\n7.2,6.2,7.4\n", "utf-8"),
        ("sep=;\r\nx;0;4,8;;\r\n0;8;9,2;;\r\n;;;;\r\n7,2;6,2;7,4;;\r\n", "utf-8-sig"),
        ("Ординаты\n\nx, мм\t0\t4800\n0\t8000\t9200\n7200\t6200\t7400\n", "cp1251"),
        ('"",4.8,0\n"7,2","7,4","6,2"\n0,9.2,8\nfaired by hand\n', "utf-16"),
        ("x   0    4.8\n0   8    9.2\n7.2 6.2  7.4", "utf-8"),
        ("x \\ z м  0,0  4,8\n0,0  8,0  9,2\n7,2  6,2  7,4", "utf-8"),
        ("x \\ z, mm,0,4800\n0,8000,9200\n7200,6200,7400\nfaired, by hand\n", "utf-8"),
        ("Плаз\nx;0;4 800\nмм;мм;мм\n0;8 000;9 200\n7200;6200;7400\n", "utf-16-le"),
        ("z/x;0;4,8\n# old;1;2\n0;8 m;9,2\n7,2;6,2;7,4\nИтого:;14,2;16,6\n", "utf-8"),
    ],
)
def test_offsets_as_people_save_them(with_offsets, table, encoding):
    surface = build_side(read_case(with_offsets(table, encoding))).surface
    assert surface.point([7200, 0], [0, 4800])[:, 1] == pytest.approx([1800, -1200])


def test_offsets_from_a_workbook(with_offsets):
    rows = (["x", 0, 4.8], [0, 8, 9.2], [7.2, 6.2, 7.4])
    path = with_offsets("\n".join(",".join(map(str, row)) for row in rows))
    from_text, book = read_case(path), openpyxl.Workbook()
    for row in (["Hull 301"], *rows):
        book.active.append(row)
    book.save(path.with_name("lines.csv"))
    assert read_case(path) == from_text


def test_the_source_carries_the_offsets_and_stands_alone(with_offsets):
    path = with_offsets("x,0,4.8\n0,8,9.2\n7.2,6.2,7.4\n")
    source = read_whole(path).text
    assert parse_case(source) == read_case(path)
    assert read_whole(with_offsets("x,0,4.8\n0,8,9.2\n7.2,6.2,7.5\n")).text != source


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("", "holds no table"),
        ("0,8,9.2\n7.2,6.2,7.4\n", "row of heights seems to be missing"),
        ("x,0,4.8\n0,8\n7.2,6.2,7.4\n", "line 2 has 1 half-breadths"),
        ("x,0,2,4.8\n0,8,-,9\n7.2,6,7,8\n", 'line 2 has "-"'),
        ("x,0,4800\n0,8000,9200\n7200,6200,7400\n", 'write "mm"'),
        ("#0,8,9.2\n#9,7,8\n#18,6.2,7.4\n", "row of heights seems to be missing"),
        ("x,0,4.8\n0,8,9.2\n#1O,7,9\n7.2,6.2,7.4\n", 'line 3 starts with "#1O"'),
        ("x,0,4.8\n0,8,9.2\n#REF!,7,9\n7.2,6.2,7.4\n", 'line 3 starts with "#REF!"'),
        ("x,0,4.8\n0,8,9.2\n7.2,6.2,7.4\n9 5 6\n", "line 4 has 0 half-breadths"),
        ("x,0,4.8\n0,8,9.2\n#3.6,7,9\n7.2,6.2,7.4\n", "line 3 .* may not be a comment"),
        ("x,0,4.8\n0,8,9.2\n0,7,9\n7.2,6.2,7.4\n", "line 3 repeats the station of line 2"),
        ("x,0,2,4.8\n1,2,3,4\n0,8,8.5,9\n7.2,6,7,8\n", "row 2: seems to number the columns"),
        ("Frame,Waterlines\n,0,4.8\n0,8,9.2\n18,6.2,7.4\n", "may be frames or lengths"),
        ("mm,0,4800\n0,8,9.2\n7200,6.2,7.4\n", "seem to be in metres"),
        ("x,0,4.8\nm,mm,mm\n0,8000,9200\n7.2,6200,7400\n", "line 2 mixes m and mm"),
        ("z \\ x,0,7.2\n0,8,6.2\n8,10,8.2\n", "rows may be waterlines"),
        ("mm;0;4,800\n0;8,000;9,200\n7,200;6,200;7,400\n", "thousands separator"),
    ],
)
def test_bad_offsets_name_their_line(with_offsets, table, message):
    with pytest.raises(InputError, match=f"offsets_file: .*{message}"):
        read_case(with_offsets(table))
