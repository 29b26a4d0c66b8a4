"""Seeded properties of the readers: how a table is saved changes nothing, and nothing crashes."""

import csv
import io
import itertools
import runpy
import shutil
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fepipe import InputError
from fepipe.case import read_case
from fepipe.inputs.profiles.notation import parse_profile
from fepipe.inputs.profiles.profile import Profile
from fepipe.planning.listed_positions import listed_candidates
from fepipe.planning.plans import make_plan

pytestmark = pytest.mark.long

ROOT = Path(__file__).parents[2]
PLAN = make_plan(ROOT / "cases" / "midbody.toml")
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=60)


@st.composite
def savers(draw):
    """A way to save a table of text and numbers."""
    delimiter, point = draw(st.sampled_from(";,\t")), draw(st.sampled_from(".,"))
    title = draw(st.sampled_from([[], [["Шпангоуты, rev. 2"]], [["Hull 301", "sheet 4"], []]]))
    indent, gap = [""] * draw(st.integers(0, 2)), draw(st.sampled_from([[], [[]], [["", ""]]]))
    newline = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1251"]))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))

    def save(rows):
        text = io.StringIO()
        writer = csv.writer(text, delimiter=delimiter, lineterminator=newline, quoting=quoting)
        writer.writerows(title)
        for row in rows:
            cells = [c if isinstance(c, str) else f"{c:g}".replace(".", point) for c in row]
            writer.writerows([indent + cells, *gap])
        return text.getvalue().encode(encoding)

    return save


def millimetres(low, high):
    return st.integers(low, high).map(lambda mm: mm / 1000)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("мои таблицы")
    shutil.copy(ROOT / "cases" / "bow.toml", folder)
    return folder


def positions(folder, content):
    (folder / "places.csv").write_bytes(content)
    patches = listed_candidates(PLAN, folder / "places.csv").patches
    return [(patch.x_m, patch.z_m, patch.member) for patch in patches]


def offsets(folder, content):
    (folder / "bow-offsets.csv").write_bytes(content)
    return read_case(folder / "bow.toml").grillage.shape


@seeded
@given(
    save=savers(),
    rows=st.lists(
        st.tuples(
            millimetres(2000, 9000),
            millimetres(1000, 4000),
            st.sampled_from(["web_frame", "stringer"]),
        ),
        min_size=1,
        max_size=5,
    ),
    order=st.permutations(range(3)),
    spell=st.sampled_from([str.lower, str.upper, str.title]),
)
def test_positions_come_back(folder, save, rows, order, spell):
    table = [[*map(spell, ("x_m", "z_m", "member"))], *rows]
    assert positions(folder, save([[row[n] for n in order] for row in table])) == rows


@seeded
@given(
    save=savers(),
    stations=st.lists(millimetres(0, 90_000), min_size=2, max_size=5, unique=True),
    heights=st.lists(millimetres(0, 20_000), min_size=2, max_size=5, unique=True),
)
def test_offsets_come_back_in_order(folder, save, stations, heights):
    def breadths(x, levels):
        return tuple(round(x / 10 + z, 3) for z in levels)

    shape = offsets(
        folder, save([["x/z", *heights], *([x, *breadths(x, heights)] for x in stations)])
    )
    assert (list(shape.x_m), list(shape.z_m)) == (sorted(stations), sorted(heights))
    assert list(shape.half_breadth_m) == [breadths(x, sorted(heights)) for x in sorted(stations)]


@seeded
@given(start=st.sampled_from(["", "x_m;z_m\n", "x;1;2\n"]), rest=st.text('0123;,.\n"#-e \t\x1b²'))
@pytest.mark.parametrize("read", [positions, offsets])
def test_any_table_is_read_or_refused_in_printable_words(folder, read, start, rest):
    try:
        assert read(folder, (start + rest).encode())
    except InputError as error:
        assert str(error).replace("\n", "").isprintable()


@seeded
@given(
    kind=st.sampled_from(["FB", "HP", "L"]),
    sizes=st.tuples(*[st.integers(60, 500), st.integers(8, 99).map(lambda n: n / 2)] * 2),
    spell=st.sampled_from([str.lower, str.upper]),
    times=st.sampled_from(["x", "×", "*", "\u0445", " x "]),
    point=st.sampled_from(".,"),
)
def test_every_spelling_of_the_other_profiles(kind, sizes, spell, times, point):
    profile = Profile(kind, *sizes[: 4 if kind == "L" else 2])
    typed = str(profile).replace(" ", "").replace("x", times).replace(".", point)
    assert parse_profile(spell(typed)) == profile


@seeded
@given(st.from_regex(r"(FB|HP|T|L) ?[0-9,]{1,4}x[0-9.]{1,2}(\+[0-9]{1,3}x9)?", fullmatch=True))
def test_any_designation_is_plausible_or_refused_with_a_cure(designation):
    try:
        profile = parse_profile(designation)
    except ValueError as error:
        assert "Write" in str(error) or "Check" in str(error)
    else:
        assert 2 <= profile.web_thickness_mm < profile.web_height_mm <= 4000


def test_a_row_of_units(folder):
    assert positions(folder, "x;z\nмм;[mm]\n2800;2500\n".encode()) == [(2.8, 2.5, "web_frame")]
    with pytest.raises(InputError, match="row 2: gives x in mm, but its heading in m"):
        positions(folder, b"x_m;z_m\nmm;mm\n2800;2500\n")


def test_thousands_as_a_spreadsheet_spaces_them(folder):
    shape = offsets(folder, "mm;900;1\xa0800\n0;4\xa0000,5;4100\n700;3900;4000\n".encode())
    assert (shape.z_m, shape.half_breadth_m[0]) == ((0.9, 1.8), (4.0005, 4.1))


def test_all_faulty_rows_come_at_once(folder):
    with pytest.raises(InputError, match=r"(?s)3 problems.*row 2: x.*row 4: z.*row 5: the name"):
        positions(folder, b"x,z,name\nnan,2\n2,2\n2,99\n3,3,\x1b[31m\n")
    with pytest.raises(InputError, match=r"(?s)2 problems.*line 2 has 1 half.*line 4 has \"inf"):
        offsets(folder, b"x;1;2\n0;4\n1;4;4\n2;inf;4\n")


def test_damaged_examples_end_in_a_result_or_a_refusal(tmp_path):
    trials = runpy.run_path(str(ROOT / "scripts" / "fuzz_inputs.py"))["trials"]
    ends = {seed: error for seed, _, error in itertools.islice(trials(0, tmp_path), 100)}
    assert {type(error) for error in ends.values()} == {type(None), InputError}, ends
