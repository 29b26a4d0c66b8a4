"""Small random sides that pass the closed-form checks, with primary members near their limit.

They have uneven bays, several hull areas, frames in pieces, stiffened webs and decks. No weakness
is planted: each has whatever those give it.
"""

import random
from dataclasses import dataclass, field
from pathlib import Path

import fepipe
from fepipe.assess.coverage.demands import elastic_demands
from fepipe.assess.coverage.places import survey_grid
from fepipe.planning.plans import make_plan

_BOW = "stem_angle_deg = 30\n" + "".join(
    f"[[ship.bow_station]]\nx_over_l = {x}\nwaterline_angle_deg = {angle}\n"
    "normal_frame_angle_deg = 50\n"
    for x, angle in ((0.025, 28), (0.075, 25), (0.125, 22), (0.175, 18))
)
_MOST_ROUNDS = 40
_LEAST_BELT_M = 2.5


@dataclass
class _Primary:
    kind: str
    at_m: float
    target: float  # of its elastic stress index
    slenderness: float
    depth: float = 300.0
    more_web: float = 0.0

    def table(self) -> str:
        web = max(self.depth / self.slenderness, 6.0) + self.more_web
        profile = f"T {self.depth:.0f}x{web:.1f} + {max(self.depth / 3, 6 * web):.0f}x{web + 3:.1f}"
        return (
            f'[[grillage.member]]\naction = "add"\nkind = "{self.kind}"\nat_m = {self.at_m}\n'
            f'profile = "{profile}"\n'
        )


@dataclass
class _Draft:
    head: str
    spacing: float
    details: str
    piece: str  # where the frames have another section
    piece_share: float
    spare: float  # the frames' height over what the formulas ask
    primaries: list[_Primary] = field(default_factory=list)
    plating: float = 10.0
    frame: float = 90.0

    def text(self) -> str:
        def bar(height: float) -> str:
            return f'profile = "FB {height:.0f}x{max(height / 13, 0.6 * self.plating):.1f}"\n'

        text = f"{self.head}[grillage.plating]\nthickness_mm = {self.plating:.1f}\n"
        text += f"[grillage.frames]\nspacing_m = {self.spacing}\n{bar(self.frame)}"
        text += "".join(each.table() for each in self.primaries)
        if self.piece:
            text += f'[[grillage.member]]\naction = "change"\nkind = "frame"\n{self.piece}'
            text += bar(self.frame * self.piece_share)
        return text + self.details


def _places(rng: random.Random, extent: float, step: float, count: int) -> list[float]:
    """Uneven, on multiples of a step."""
    choices = [round(step * n, 3) for n in range(1, round(extent / step))]
    return sorted(rng.sample([at for at in choices if 0.45 < at < extent - 0.45], count))


def _draft(rng: random.Random) -> _Draft:
    is_transverse, spacing = rng.random() < 0.55, rng.choice([0.5, 0.55, 0.6])
    length = round(spacing * rng.randint(6, 7), 3)
    other = rng.choice(["", "", "Si", "Si", "BIi"])
    # A side with one region is tall enough for the lower hull area to show under the belt.
    height = round(spacing * (4 if other else 6), 3)
    belt = round(max(height - _LEAST_BELT_M, 0.0), 3), height
    head = 'format = 1\n[ship]\npolar_class = "PC7"\ndisplacement_t = 1000\nregion = "Mi"\n'
    head += _BOW * (other == "BIi")
    head += f"[material]\nyield_mpa = 355\n[grillage]\nlength_m = {length}\nheight_m = {height}\n"
    head += f'framing = "{"transverse" if is_transverse else "longitudinal"}"\n'
    head += f'ice_belt_m = {list(belt)}\nscantlings = "net"\n'
    if other:
        seam = round(rng.uniform(0.3, 0.7) * length, 2)
        reach = [0, seam] if other == "Si" else [seam, length]
        head += f'[[grillage.zone]]\nregion = "{other}"\nx_m = {reach}\nz_m = {list(belt)}\n'

    xs = _places(rng, length, spacing, rng.randint(1, 2))
    zs = _places(rng, height, spacing, rng.choice([1, 1, 0] if is_transverse else [0, 0, 1]))
    details, has_deck = "", bool(zs) and rng.random() < 0.45
    if has_deck:
        details += f"[[grillage.deck]]\nz_m = {zs[0]}\nthickness_mm = {rng.uniform(10, 14):.1f}\n"
        details += "width_m = 0.7\n" + rng.choice(["", 'ends_on = "girder"\n'])
    is_stiffened = rng.random() < 0.4
    if is_stiffened:
        details += '[[grillage.web_stiffener]]\nmember = "web_frame"\nprofile = "FB 60x8"\n'
        details += f"spacing_m = {spacing}\n" if is_transverse else "every = 1\n"
    along = zs if is_transverse else xs
    piece = ""
    if rng.random() < 0.6:
        extent = height if is_transverse else length
        end = rng.choice([*along, round(rng.uniform(0.2, 0.8) * extent, 1)])
        piece = f"extent_m = {rng.choice([[0, end], [end, extent]])}\n"
    # Across its seam the bow's pressure acts on the midbody's taller patch, which asks for more.
    spare = rng.uniform(1.0, 1.1) * (1.2 if other == "BIi" else 1.0)
    draft = _Draft(head, spacing, details, piece, rng.uniform(0.8, 1.25), spare)
    kinds = [("web_frame", x) for x in xs] + [("stringer", z) for z in zs if not has_deck]
    for kind, at in kinds:
        is_thin = is_stiffened and kind == "web_frame"
        slenderness = rng.uniform(38, 50) if is_thin else rng.uniform(26, 40)
        draft.primaries.append(_Primary(kind, at, rng.uniform(0.75, 1.1), slenderness))
    return draft


def _meets_the_formulas(draft: _Draft, path: Path) -> bool:
    """Add steel in small steps until `check` has no objection."""
    for _ in range(_MOST_ROUNDS):
        path.write_text(draft.text())
        unmet = {c.id.split(".")[0] for c in fepipe.check(path).checks if c.verdict != "pass"}
        if not unmet:
            return True
        draft.plating *= 1.04 if "plating" in unmet else 1
        draft.frame *= 1.04 if "frame" in unmet else 1
        for each in draft.primaries:
            each.more_web += 0.3 * (each.kind in unmet)
            each.depth = max(each.depth, draft.frame * max(draft.piece_share, 1) + 45)
    return False


def _bring_near_the_limit(draft: _Draft, path: Path) -> None:
    """Scale each primary member by how hard an elastic solution says that it works."""
    plan = make_plan(path)
    patches = survey_grid(plan.load_case)[::3]
    pressures = [plan.required_mpa(patch) for patch in patches]
    demands = elastic_demands(plan.source, patches, pressures, 1)
    for each in draft.primaries:
        member = plan.layout.nearest(each.kind, 1000 * each.at_m, 1000 * each.at_m)
        index = max(demand.values.max() for demand in demands if demand.member == member)
        least = draft.frame * max(draft.piece_share, 1) + 45
        each.depth = min(max(each.depth * (index / each.target) ** 0.6, least), 650)
        each.more_web = 0.0


def write_side(seed: int, path: Path) -> None:
    """A draft that the reader refuses, or that the formulas never pass, is drawn again."""
    rng = random.Random(seed)
    while True:
        draft = _draft(rng)
        try:
            for _ in range(2):
                if not _meets_the_formulas(draft, path):
                    break
                _bring_near_the_limit(draft, path)
            else:
                draft.frame *= draft.spare
                if _meets_the_formulas(draft, path):
                    return
        except fepipe.InputError:
            continue
