"""Does `size` find the lightest side?

python scripts/sizing_study.py lists --out DIR     beside every combination of short stock lists
python scripts/sizing_study.py starts --out DIR    from a heavy and from a failing side

Every combination is judged by `run`, from the lightest up until one passes without being marginal.
Trying them all would at least solve the rule's positions of each one that meets the clauses.
"""

import argparse
import itertools
import json
from pathlib import Path

import fepipe
from fepipe.planning.plans import make_plan
from fepipe.workers.events import Event
from fepipe.workers.executor import open_executor

SIDE = """format = 1
[ship]
polar_class = "PC7"
displacement_t = 1000
region = "Mi"
[material]
yield_mpa = 355
[grillage]
length_m = 2.4
height_m = 1.6
framing = "{framing}"
ice_belt_m = [0.4, 1.2]
scantlings = "net"
[grillage.plating]
thickness_mm = {plate}
[grillage.frames]
spacing_m = 0.4
profile = "{frame}"
[grillage.web_frames]
x_m = [1.2]
profile = "{web}"
"""
TEES = [f"T {h}x{t} + 80x10" for h in (160, 200, 240, 280) for t in (7, 9, 11)]
BARS = [f"FB {h}x{t}" for h in (160, 200, 240) for t in (14, 17, 20)]
STOCK = {
    "longitudinal": ([12, 14, 16], ["FB 120x10", "FB 140x10", "FB 160x12"], TEES),
    "transverse": ([10, 12, 14], ["FB 140x12", "FB 160x12", "FB 180x14"], BARS),
}


def write(path: Path, framing: str, plate: float, frame: str, web: str, more: str = "") -> Path:
    path.write_text(SIDE.format(framing=framing, plate=plate, frame=frame, web=web) + more)
    return path


def sized(case: Path) -> tuple[float, int]:
    """The mass, and the number of solves with those of the proof."""
    events: list[Event] = []
    result = fepipe.size(case, out=case.with_suffix(""), report=False, progress=events.append)
    solves = sum(event.kind == "started" for event in events)
    changes = ", ".join(str(each.after) for each in (*result.changes, *result.unchanged))
    print(f"{case.stem}: {result.verdict}, {result.mass_after_t:.4f} t, {solves} solves: {changes}")
    return result.mass_after_t, solves


def lists(out: Path) -> None:
    for framing, (plates, frames, webs) in STOCK.items():
        stock = f"[sizing]\nplates_mm = {plates}\nframes.profiles = {json.dumps(frames)}\n"
        stock += f"web_frames.profiles = {json.dumps(webs)}\n"
        mass, solves = sized(
            write(out / f"{framing}.toml", framing, 18, "FB 200x20", webs[-1], stock)
        )
        sound = []
        for sizes in itertools.product(plates, frames, webs):
            checked = fepipe.check(case := write(out / "each.toml", framing, *sizes))
            sound += [(checked.mass_t, sizes)] * (checked.verdict == "pass")
        least_solves = len(sound) * len(make_plan(case).positions.patches)
        for least, sizes in sorted(sound):
            write(case, framing, *sizes)
            run = fepipe.run(case, out=out / "each", patches=["belt-top"], report=False)
            if run.verdict != "fail":
                run = fepipe.run(case, out=out / "each", report=False)
            if run.verdict == "pass" and not any(patch.marginal for patch in run.patches):
                print(
                    f"  the lightest of {len(sound)} that meet the clauses: {least:.4f} t, {sizes}"
                )
                print(
                    f"  {mass / least - 1:+.1%} in mass, {solves / least_solves:.0%} of the solves"
                )
                break


def starts(out: Path) -> None:
    heavy = write(out / "heavy.toml", "longitudinal", 18, "FB 200x20", "T 300x16 + 200x20")
    light = write(out / "failing.toml", "longitudinal", 8, "FB 80x8", "T 140x6 + 50x6")
    print(f"They differ by {abs(sized(heavy)[0] / sized(light)[0] - 1):.1%}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=("lists", "starts"))
    parser.add_argument("--out", type=Path, required=True)
    options = parser.parse_args()
    options.out.mkdir(exist_ok=True)
    with open_executor() as executor, executor.shared():
        (lists if options.study == "lists" else starts)(options.out)


if __name__ == "__main__":
    main()
