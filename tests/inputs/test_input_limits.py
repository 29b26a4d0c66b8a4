"""Too much input is refused by name, before the work that it would cause."""

import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import fepipe
from fepipe import InputError
from fepipe.assess.placement.candidates import grid_candidates
from fepipe.case import parse_case, read_case
from fepipe.passport.schema import Solver
from fepipe.passport.strength.solved import plan_side
from fepipe.planning.listed_positions import listed_candidates
from fepipe.planning.plans import make_plan

CASES = Path(__file__).parents[2] / "cases"
MIDBODY = (CASES / "midbody.toml").read_text(encoding="utf-8")
LONG = MIDBODY.replace("length_m = 11.2", "length_m = 60")
HUGE = LONG.replace("height_m = 5.4", "height_m = 40").replace("[0.7, 4.7]", "[0.7, 39]")
CLOSE = LONG.replace("spacing_m = 0.35", "spacing_m = 0.1")
BETWEEN = '[grillage.intermediate_frames]\nz_m = [1, 3]\nprofile = "FB 100x10"\n'
HOLES = '[[grillage.opening]]\nmember = "stringer"\nin_each = "frame_space"\ndiameter_mm = 20\n'
CHANGE = '[[grillage.member]]\naction = "change"\nkind = "frame"\nextent_m = [0, 5.4]\nspan_m = 2\n'
PATCH = '[[patch]]\nname = "p{}"\nmember = "stringer"\nx_m = 5\nz_m = 2\n'
LOAD = '[[load]]\nname = "l{}"\npressure_mpa = 1\nheight_m = 1\nlength_m = 1\n'


def numbered(table, count):
    return "".join(table.format(number) for number in range(count))


TOO_MUCH = {
    "over 1 MB": MIDBODY + "#" * 1_000_000,
    "intermediate_frames: .* 1,000 members": CLOSE + BETWEEN,
    r"member\[9\]: .* 5,000": CLOSE + CHANGE * 20,
    r"opening\[5\]: .* 5,000 holes": CLOSE + HOLES * 20,
    "elements of 5 to 15 mm .* 500,000": MIDBODY + "[mesh]\nsize_mm = 5\n",
    "elements of 20 to 60 mm .* 500,000": HUGE + "[mesh]\nsize_mm = 20\n",
    "11 loads .* 10,000 positions": MIDBODY + numbered(PATCH, 1000) + numbered(LOAD, 10),
}


@pytest.mark.parametrize("message", TOO_MUCH)
def test_a_case_is_refused_before_meshing(tmp_path, message):
    (tmp_path / "side.toml").write_text(TOO_MUCH[message], encoding="utf-8")
    with pytest.raises(InputError, match=message):
        make_plan(tmp_path / "side.toml")


def test_a_sweep_grid(tmp_path):
    (tmp_path / "side.toml").write_text(HUGE, encoding="utf-8")
    with pytest.raises(InputError, match=r"--step-m: .* limit of 10,000"):
        grid_candidates(make_plan(tmp_path / "side.toml"), 0.02, "grid")


def test_a_passport():
    solver = Solver(case="midbody.toml", lengths_m=[1 + n / 10 for n in range(40)])
    solver = solver.model_copy(update={"patches": ("belt-top",) * 7})
    with pytest.raises(InputError, match="10,000 positions"):
        plan_side(solver, CASES, [0.5 + n / 100 for n in range(40)], ())


def test_tables_of_positions(tmp_path):
    plan, path = make_plan(CASES / "midbody.toml"), tmp_path / "places"
    path.write_text("x,z\n" + "2,2\n" * 10_001)
    with pytest.raises(InputError, match="over 10,000 rows"):
        listed_candidates(plan, path)
    book = openpyxl.Workbook()
    book.active.append(["x", "z"])
    book.active["XFD20000"] = "a stray cell"
    book.save(path)
    with pytest.raises(InputError, match=r"row 20000: .* 200 columns"):
        listed_candidates(plan, path)
    for number in range(200):
        book.active.append([f"{number}" + "x" * 30_000])
    book.save(path)
    with pytest.raises(InputError, match="unpacks to over 3 MB"):
        listed_candidates(plan, path)


@pytest.mark.parametrize("rows", [101, 100_000])
def test_a_table_of_offsets(tmp_path, rows):
    (tmp_path / "bow-offsets.csv").write_text("x,1,2\n" + "1,1,1\n" * rows)
    with pytest.raises(InputError, match="limit of 100 stations"):
        read_case(shutil.copy(CASES / "bow.toml", tmp_path))


def test_a_flood_of_unknown_keys_is_counted():
    with pytest.raises(InputError, match=r"(?s)3000 problems.*and 2950 more"):
        parse_case(numbered("key{} = 1\n", 3000) + MIDBODY)


def test_checking_a_flat_side_imports_no_arrays():
    script = "import sys, fepipe; fepipe.check(sys.argv[1]); sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script, CASES / "midbody.toml"]).returncode == 0


COMMANDS = {
    "midbody": (fepipe.check, "`fepipe init`"),
    "power": (fepipe.shaft_power, "cases/power.toml"),
    "deck": (fepipe.deck_supports, "cases/deck.toml"),
    "passport": (fepipe.ice_passport, "cases/passport.toml"),
}


@pytest.mark.parametrize("name", COMMANDS)
def test_the_advice_fits_the_kind_of_file(tmp_path, name):
    command, advice = COMMANDS[name]
    (tmp_path / "empty.toml").touch()
    others = [CASES / f"{other}.toml" for other in COMMANDS if other != name]
    for path in (tmp_path / "absent.toml", tmp_path / "empty.toml", *others):
        with pytest.raises(InputError, match=advice) as refusal:
            command(path)
        assert ("fepipe init" in str(refusal.value)) == (name == "midbody")
        assert ("file is needed here" in str(refusal.value)) == (path in others)
