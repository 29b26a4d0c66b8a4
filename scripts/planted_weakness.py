"""Does `run` find a weakness wherever it is? Each seed gives a small side with one planted.

Full paths, dense round the weakness, find the side's least capacity. `run` then must not pass
with the load 5 % above that, and should pass with it 25 % below. The load is a given one, which
has no closed-form checks, so only the direct calculation can tell.

python scripts/planted_weakness.py --seeds 0 20 --out planted     it resumes from what is there
"""

import argparse
import json
import random
from dataclasses import dataclass
from pathlib import Path

import fepipe
from fepipe.results.governing import proved_mpa
from fepipe.workers.executor import open_executor

HEIGHT, PATCH_LENGTH, PATCH_HEIGHT = 2.0, 1.2, 0.5
SIDE = """format = 1
[ship]
displacement_t = 5000
region = "Mi"
[material]
yield_mpa = 355
[[load]]
name = "ice"
pressure_mpa = PRESSURE
height_m = {patch_height}
length_m = {patch_length}
{wear}
[grillage]
length_m = {length}
height_m = {height}
framing = "{framing}"
ice_belt_m = [0.2, {top}]
{scantlings}
[grillage.plating]
thickness_mm = 20
[grillage.frames]
spacing_m = 0.5
profile = "FB {frame}x24"
[grillage.web_frames]
x_m = {web_frames}
profile = "{web}"
{more}"""


@dataclass(frozen=True)
class Planted:
    text: str
    member: str
    start: tuple[float, float]  # the patch's centres between which the least capacity lies
    end: tuple[float, float]


def side(more: str, **changes: object) -> str:
    usual = {
        "length": 2.0,
        "height": HEIGHT,
        "framing": "longitudinal",
        "top": HEIGHT - 0.2,
        "scantlings": 'scantlings = "net"',
        "wear": "",
        "frame": 150,
        "web_frames": [1.0],
        "web": "T 400x14 + 140x16",
    }
    sizes = {"patch_height": PATCH_HEIGHT, "patch_length": PATCH_LENGTH}
    return SIDE.format(**usual | changes, **sizes, more=more)


def on_web_frame(text: str, x: float, z: float, reach: float) -> Planted:
    low, high = 0.2 + PATCH_HEIGHT / 2, HEIGHT - 0.2 - PATCH_HEIGHT / 2
    return Planted(text, "web_frame", (x, max(z - reach, low)), (x, min(z + reach, high)))


def along(text: str, member: str, z: float, length: float) -> Planted:
    return Planted(text, member, (PATCH_LENGTH / 2, z), (length - PATCH_LENGTH / 2, z))


def hole(rng: random.Random) -> Planted:
    z, long, wide = (
        round(rng.uniform(0.5, 1.5), 2),
        rng.randrange(250, 500, 10),
        rng.randrange(130, 170, 10),
    )
    more = f'[[grillage.opening]]\nmember = "web_frame"\nat_m = [{z}]\nlength_mm = {long}\n'
    return on_web_frame(side(f"{more}width_mm = {wide}\nfrom_shell_mm = 275\n"), 1.0, z, 0.5)


def thin_web(rng: random.Random) -> Planted:
    x, thickness = rng.choice([0.7, 2.3]), round(rng.uniform(6, 8), 1)
    more = f'[[grillage.member]]\naction = "change"\nkind = "web_frame"\nat_m = {x}\n'
    more += f'profile = "T 400x{thickness} + 140x16"\n'
    return on_web_frame(side(more, length=3.0, web_frames=[0.7, 1.5, 2.3]), x, 1.0, 1.0)


def transverse(more: str, **changes: object) -> str:
    return side(more, framing="transverse", length=3.0, **{"web_frames": [1.0]} | changes)


def thin_deck(rng: random.Random) -> Planted:
    z, thickness = round(rng.uniform(0.6, 1.4), 2), round(rng.uniform(6, 9), 1)
    more = f"[[grillage.deck]]\nz_m = {z}\nthickness_mm = {thickness}\nwidth_m = 0.6\n"
    return along(transverse(f'{more}ends_on = "girder"\n'), "deck", z, 3.0)


def support_beside_the_belt(rng: random.Random) -> Planted:
    z = round(rng.uniform(0.9, 1.2), 2)
    top = round(z - rng.uniform(0.01, 0.1), 2)
    more = f'[grillage.stringers]\nz_m = [{z}]\nprofile = "T 170x{rng.randint(7, 9)} + 70x10"\n'
    return along(transverse(more, top=top, frame=110), "stringer", top - PATCH_HEIGHT / 2, 3.0)


def gauged_patch(rng: random.Random) -> Planted:
    z, (frame, bay) = (
        round(rng.uniform(0.7, 1.3), 2),
        rng.choice([(1.0, [1.0, 3.0]), (2.0, [0.0, 2.0])]),
    )
    more = f'[grillage.stringers]\nz_m = [{z}]\nprofile = "T 300x15 + 120x15"\n'
    more += f'[[grillage.member]]\naction = "change"\nkind = "stringer"\nat_m = {z}\n'
    more += f"extent_m = {bay}\ngauged_web_mm = {rng.uniform(5, 7):.1f}\n"
    as_built = 'scantlings = "as-built"\ninternal_corrosion_mm = 1'
    text = transverse(more, web_frames=[frame], scantlings=as_built, wear="wear_addition_mm = 2")
    return along(text, "stringer", z, 3.0)


def missing_stiffener(rng: random.Random) -> Planted:
    stations = [0.25, 0.75, 1.25, 1.75]
    stations.pop(rng.randrange(4))
    more = f'[[grillage.web_stiffener]]\nmember = "web_frame"\nat_m = {stations}\n'
    text = side(f'{more}profile = "FB 70x12"\n', web=f"T 500x{rng.uniform(5, 6):.1f} + 140x16")
    return on_web_frame(text, 1.0, 1.0, 1.0)


KINDS = (hole, thin_web, thin_deck, support_beside_the_belt, gauged_patch, missing_stiffener)


def least_capacity(planted: Planted, folder: Path) -> float:
    """Seven places over the weakness, then three rounds of two more beside the weakest."""
    (case := folder / "search.toml").write_text(planted.text.replace("PRESSURE", "0.1"))
    found: dict[float, float] = {}
    shares = [step / 6 for step in range(7)]
    for step in (1 / 12, 1 / 24, 1 / 48, None):
        places = [
            [a + t * (b - a) for a, b in zip(planted.start, planted.end, strict=True)]
            for t in shares
        ]
        rows = (f"p{n},{x:.4f},{z:.4f},{planted.member}\n" for n, (x, z) in enumerate(places))
        (table := folder / "places.csv").write_text("".join(["name,x_m,z_m,member\n", *rows]))
        swept = fepipe.sweep(case, positions=table, out=folder / "search", report=False)
        by_name = {patch.name: proved_mpa(patch) for patch in swept.patches}
        found |= {
            t: by_name[p.mirror_of or p.name] for t, p in zip(shares, swept.positions, strict=True)
        }
        if step:
            weakest = min(found, key=found.__getitem__)
            shares = [t for t in (weakest - step, weakest + step) if 0 < t < 1]
    return min(found.values())


def study(seed: int, out: Path) -> dict[str, object]:
    kind = KINDS[seed % len(KINDS)]
    planted, folder = kind(random.Random(seed)), out / f"{seed}-{kind.__name__}"
    folder.mkdir(parents=True, exist_ok=True)
    if not (kept := folder / "least.json").exists():
        kept.write_text(json.dumps(least_capacity(planted, folder)))
    least = json.loads(kept.read_text())
    row: dict[str, object] = {"seed": seed, "kind": kind.__name__, "least_mpa": round(least, 3)}
    for name, factor in (("above", 1.05), ("below", 0.75)):
        case = folder / f"{name}.toml"
        case.write_text(planted.text.replace("PRESSURE", f"{factor * least:.4f}"))
        assert fepipe.check(case).verdict != "fail"
        row[name] = fepipe.run(case, out=folder / name, report=False).verdict
    return row


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 20), metavar=("FIRST", "END"))
    parser.add_argument("--out", type=Path, default=Path("planted-results"))
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    rows = []
    with open_executor(options.jobs) as executor, executor.shared():
        for seed in range(*options.seeds):
            rows.append(study(seed, options.out))
            print(*rows[-1].values(), flush=True)
    for name in ("above", "below"):
        print(f"Passed with the load {name}: {sum(r[name] == 'pass' for r in rows)} of {len(rows)}")


if __name__ == "__main__":
    main()
