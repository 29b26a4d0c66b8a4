"""Positions from tables, as people and spreadsheets save them."""

import openpyxl
import pytest
from stand_in import write_case

from fepipe import InputError
from fepipe.planning.listed_positions import listed_candidates
from fepipe.planning.plans import make_plan

EXPECTED = [("web_frame", 2.4, 3.25), ("stringer", 3.6, 2.0)]


@pytest.fixture
def read(tmp_path):
    plan = make_plan(write_case(tmp_path))

    def read_table(content, name="places.csv"):
        if content is not None:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return listed_candidates(plan, tmp_path / name)

    return read_table


def places(candidates):
    return [(patch.member, patch.x_m, patch.z_m) for patch in candidates.patches]


@pytest.mark.parametrize(
    "content",
    [
        "x_m,z_m\n2.4,3.25\n3.6,2\n",
        "\ufeffsep=;\r\nPositions, rev. B\r\n\r\n;X, m;Z (m)\r\n;2,4;3,25\r\n;;\r\n;3,6;2\r\n",
        'z_m,x_m,member\n"3,25","2,4",Web frame\n2,3.6 m,STRINGER\n',
        "x_mm\tz_mm\n2 400\t3250\n3600\t2000\n".encode("utf-16"),
        "Точки\nх, мм;z, мм\n2400;3250\n3600;2000".encode("cp1251"),
        "x   z\n2.4  3.25\n3.6  2\n",
        ",x,z\n0,2.4,3.25\n1,3.6,2\n",
        'x,z,remark\n2.4,3.25,"by frames 3, 4\nand 5"\n3.6,2,\n',
        "name;x;z\na;2,4;3,25\nb;3,6;2\nИтого;6;5,25\n",
    ],
)
def test_ways_to_save_one_table(read, content):
    assert places(read(content)) == EXPECTED


def test_a_workbook_with_a_cover_sheet(read, tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "Cover"
    sheet = book.create_sheet("Places")
    for row in (["Title"], [], [None, "x_m", "z_m"], [None, 2.4, "3,25"], [None, 3.6, 2]):
        sheet.append(row)
    book.save(tmp_path / "places.xlsx")
    assert places(read(None, "places.xlsx")) == EXPECTED
    sheet.append([None, "=B4+1", "=C4"])
    book.save(tmp_path / "places.xlsx")
    with pytest.raises(InputError, match="row 6: cell B6 holds the formula =B4"):
        read(None, "places.xlsx")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "headings"),
        ("2.4,3\n", "headings"),
        ("x_m,z_m\n", "no position"),
        ("aft,2.4,3\nname,x,z\nfore,3.6,2\n", "row 1: looks like data"),
        ("x,z\n#2.4,3\n3.6,2\n", "row 2 starts with .* may not be a comment"),
        ("name,x,z\n#p1,2.4,3\np2,3.6,2\n", "row 2 starts with .* may not be a comment"),
        ("x,z,name\n2,4,3,\n", "row 2: .* 2,4 may be one number"),
        ("no;x;z;name\n1;2;3;4\n1;2,4;3;a\n", "row 2: seems to number the columns"),
        ("x_m,z_m\n2,4,3,25\n", "row 2.*semicolons"),
        ("x_m,z_m\n2.4,\n", "row 2: z"),
        ("x_m;z_m\n2.1 3;3\n", "must be a number"),
        ("x_m;z_m\n2.4¹;3\n", "must be a number"),
        ('x,z,name\n2,2,"aft\n3,3,fore\n', "row 2.*not closed"),
        ('x,z,remark\n2,2,hatch\n3,3,"\n4,3,"\n', "row 3.*not closed"),
        ("x_m,z_m\nnan,3\n", "must be a number"),
        ("x_m,z_m\n2400,3000\n", "x_mm"),
        ("x_mm;z_mm\n2,400;3000\n", "two ways"),
        ("x_m,z_m,x_mm\n1,1,1\n", "two columns"),
        ("x_m,z_m,width_m\n2,2,1\n", "width_m"),
        ("x_m,z_m,member\n2,2,keel\n", "web_frame, stringer, deck or bulkhead"),
        ("x_m,z_m,name\n2,2,a\n3,3,a\n", "twice"),
        (b"PK\x03\x04 cut short", "not a workbook"),
        (b"\xd0\xcf\x11\xe0", "old or encrypted"),
    ],
)
def test_a_table_that_is_unclear_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_what_is_moved_or_unused_is_said(read):
    unused, moved, *_ = read("x_m,z_m,remark\n0.2,2,aft\n").warnings
    assert '"remark"' in unused and "moved to x = 1.334" in moved
    assert "Row 3 of places.csv holds totals" in read("name,x,z\na,2.4,2\nTotal,2.4,2").warnings[0]


def test_a_position_that_is_commented_out_is_skipped_and_said(read):
    found = read("name,x,z\na,2.4,3.25\n# b,3,3\n//c,3,3\nd,3.6,2\n")
    assert places(found) == EXPECTED and found.warnings[0].endswith("not used: 3, 4.")
    assert places(read("name,x,z\n#1,2.4,3.25\n#2,3.6,2\n")) == EXPECTED


def test_a_place_past_the_end_of_its_member_is_said(tmp_path):
    short = '[[grillage.member]]\naction = "add"\nkind = "stringer"\nat_m = 3.0\n'
    short += 'extent_m = [0, 2.4]\nprofile = "T 432x14 + 200x16"\n'
    plan = make_plan(write_case(tmp_path, stringers=(), more=short))
    (table := tmp_path / "places.csv").write_text("x,z,member\n1.5,3,stringer\n6,3,stringer\n")
    (warning,) = listed_candidates(plan, table).warnings
    assert warning.startswith("stringer-2: The patch does not touch")
