"""Export a parametric side, read it back as a yard's own mesh, and compare the two.

python scripts/round_trip.py cases/midbody.toml --to abaqus --solve
"""

import argparse
import json
import re
import tempfile
from collections import Counter
from pathlib import Path

import tomlkit

import fepipe
from fepipe.case.reader import read_whole
from fepipe.layout.patch import Patch
from fepipe.planning.plans import CasePlan, make_plan


def read_back(case: Path, to: str, folder: Path, patch: str | None = None) -> Path:
    """Export the case without its imperfection, and return a case that has that mesh."""
    document, plan = tomlkit.parse(read_whole(case).text), make_plan(case)
    perfect = {**document.unwrap(), "analysis": {"imperfection": "none"}}
    perfect["mesh"] = perfect.get("mesh", {}) | {"beams_outside_belt": False}
    (source := folder / "perfect.toml").write_text(tomlkit.dumps(perfect), "utf-8")
    deck = fepipe.export(source, to, patch=patch, out=folder / f"side.{to}")
    opening = re.sub(r"\n(\$|\*\*)", "", deck.read_text()[:2000])
    shell = re.search(r"has\s+the\s+properties\s+(\[.*?\])", opening)
    assert shell
    # An export has the panel's own corner as its origin, and one steel for each yield stress.
    own = {key: value for key, value in document.unwrap().items() if key not in _OF_A_GRILLAGE}
    own["ship"] = {key: value for key, value in own["ship"].items() if "waterline" not in key}
    own["model"] = {
        "file": deck.name,
        "units": "mm",
        "scantlings": "net",
        "shell": json.loads(shell[1]),
        "ice_belt_m": [z / 1000 for z in plan.side.ice_belt],
        "plating_nodes": "inner-face",
    }
    if any(member.given.is_bulb or member.given.is_rolled for member in plan.side.members):
        own["model"]["member"] = [{"sets": _properties(deck, to), "rolled": True}]
    (path := folder / "read-back.toml").write_text(tomlkit.dumps(own), "utf-8")
    return path


_OF_A_GRILLAGE = ("grillage", "steel", "patch", "sizing", "mesh")


def _properties(deck: Path, to: str) -> list[int]:
    count = deck.read_text().count("PSHELL" if to == "nastran" else "*SHELL SECTION")
    return list(range(1, count + 1))


def members(plan: CasePlan) -> Counter[tuple[object, ...]]:
    """Count the members by their kind, direction and position, and a primary one's supports."""
    return Counter(
        (m.kind, m.direction, round(m.across(*m.middle)), tuple(map(round, m.supports)))
        for m in plan.layout.members
    )


def capacity(plan: CasePlan, patch: Patch) -> tuple[float | None, int]:
    result, _ = plan.job_at(plan.layout.on_nearest(patch), None).perform(1, None)
    return result.capacity_mpa, result.elements


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="+", type=Path)
    parser.add_argument("--to", choices=("nastran", "abaqus"), default="nastran")
    parser.add_argument("--patch", default="web-frame-midspan")
    parser.add_argument("--solve", action="store_true", help="compare P_ult at that patch")
    options = parser.parse_args()
    for case in options.cases:
        with tempfile.TemporaryDirectory() as folder:
            own = make_plan(case, [options.patch])
            back = make_plan(read_back(case, options.to, Path(folder), options.patch))
        lost, new = members(own) - members(back), members(back) - members(own)
        print(f"{case}: {len(back.layout.members)} members; lost {list(lost)}; new {list(new)}")
        for plan in (own, back):
            checks = plan.load_case.checks()
            missed = {f"{c.id} ({c.verdict})" for c in checks.checks if c.verdict != "pass"}
            model = plan.source.model([plan.layout.on_nearest(own.positions.patches[0])])
            missed |= {item.text for item in model.audit if not item.ok}
            print(f"  {len(model.element_part)} elements; {checks.verdict} {sorted(missed)}")
            if options.solve:
                print(f"  P_ult and elements: {capacity(plan, own.positions.patches[0])}")


if __name__ == "__main__":
    main()
