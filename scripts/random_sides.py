"""Seeded case files of sensible sides with awkward dimensions. See random_grillages.py."""

import math
import random
from dataclasses import dataclass, replace

from fepipe.case import parse_case
from fepipe.errors import InputError
from fepipe.rules.design_load import DesignLoad
from fepipe.rules.load_cases import load_cases

_BOW_STATIONS = ((0.025, 36, 52), (0.075, 29, 43), (0.125, 22, 35), (0.175, 14, 27))
_INNER_FRAME_MM, _HALF_A_MANHOLE_MM = 230, 240  # the greatest, with a clearance
# Every side of the last two has flare and end brackets. A double one has a hopper too.
FAMILIES = ("any", "flared-double", "flared-single")


def case_text(seed: int, family: str = "any") -> str:
    """A draft that the case reader refuses, such as a hole on a stiffener, is drawn again."""
    rng = random.Random(seed)
    while True:
        try:
            text = f'format = 1\nname = "Random side {seed}"\n' + _Draft(rng, family).text()
            assert load_cases(parse_case(text, f"seed {seed}"))[0].side
        except InputError:
            continue
        return text


@dataclass(frozen=True)
class _Profile:
    kind: str
    height: int
    web: float
    width: int = 0
    flange: int = 0

    def __str__(self) -> str:
        flange = f" + {self.width}x{self.flange}" if self.width else ""
        return f"{self.kind} {self.height}x{self.web:g}{flange}"


def _table(header: str, **keys: object) -> str:
    lines = (
        f'{key} = "{value}"' if isinstance(value, str | _Profile) else f"{key} = {value}"
        for key, value in keys.items()
    )
    return "\n".join(["", header, *lines, ""])


class _Draft:
    """In N and mm. Primaries are sized near their ice load, and plating and frames well over."""

    def __init__(self, rng: random.Random, family: str) -> None:
        self.rng, self.is_flared = rng, family != "any"
        self.stress = rng.choice([315, 355, 390, 500])
        self.bow = self._chance(0.15)
        self.head = _table(
            "[ship]",
            polar_class=f"PC{rng.randint(1, 7)}",
            displacement_t=rng.randint(30, 250) * 100,
            region="B" if self.bow else rng.choice(["Mi", "Mi", "Si"]),
            stem_angle_deg=30,
        )
        for place, waterline, frame in _BOW_STATIONS * self.bow:
            self.head += _table(
                "[[ship.bow_station]]",
                x_over_l=place,
                waterline_angle_deg=waterline,
                normal_frame_angle_deg=frame,
            )
        self.head += _table("[material]", yield_mpa=self.stress)
        self.transverse = self.bow or self._chance(0.5)
        self.double = not self.bow and self._chance(0.3)
        if self.is_flared:
            self.double = family == "flared-double"
        self.spacing = rng.choice([350, 400, 600, rng.randint(320, 650)])

        load = self._ice_load()
        self.wide, self.tall = 1000 * load.width_m, 1000 * load.height_m
        self.pressure = load.required_mpa * rng.uniform(0.9, 1.6)
        self.bay = rng.randint(1500, 2600)
        bays = max(rng.choice([2, 3, 3, 4]), math.ceil((self.wide + 500) / self.bay))
        # A short compartment, whose stringers span between its bulkheads
        self.has_web_frames = self.double or not self.transverse or self._chance(0.88)
        if not self.has_web_frames:
            self.bay, bays = max(self.bay, round(self.wide) + 500), 1
        self.length = self._near_a_frame(bays * self.bay, self.transverse)
        self.height = self._near_a_frame(rng.randint(3000, 5200), not self.transverse)
        self.x = [self._near_a_frame(self.bay * n, self.transverse) for n in range(1, bays)]
        rows = rng.choice([2, 2, 3] if self.transverse else [1, 1, 2])
        self.row = self.height // rows
        self.z = [self._near_a_frame(self.row * n, not self.transverse) for n in range(1, rows)]
        self.belt = [rng.randint(200, 900), self.height - rng.randint(200, 900)]

    def _chance(self, share: float) -> bool:
        return self.rng.random() < share

    def _near_a_frame(self, place: int, among_frames: bool) -> int:
        if not among_frames:
            return place
        frame = round(place / self.spacing) * self.spacing
        miss = self.rng.choice([30, self.rng.randint(40, 180)]) * self.rng.choice([-1, 1])
        return self.rng.choice([frame, frame, frame, frame + miss, place])

    def _ice_load(self) -> DesignLoad:
        trial = _table(
            "[grillage]",
            length_m=4.8,
            height_m=4,
            framing="transverse",
            ice_belt_m=[1, 3],
            scantlings="net",
        )
        trial += _table("[grillage.plating]", thickness_mm=20)
        trial += _table("[grillage.frames]", spacing_m=0.4, profile="FB 200x20")
        trial += _table("[grillage.web_frames]", x_m=[2.4], profile="FB 500x30")
        return load_cases(parse_case("format = 1\n" + self.head + trial, "trial"))[0].design_load

    def _profile(self, kind: str, force: float, span: float, depth: float) -> _Profile:
        """One whose clamped ends yield in shear, and which forms three hinges, near this force."""
        modulus = force * span / 8 / self.stress
        slenderness = {"FB": 14, "HP": 20}.get(kind, 50)
        web = max(0.87 * force / self.stress / depth, depth / slenderness, 9)
        if kind in ("FB", "HP"):
            web = max(web, 2 * modulus / depth**2 * (0.6 if kind == "HP" else 1))
            return _Profile(kind, round(depth / 20) * 20, round(2 * web) / 2)
        area = max(modulus / depth - depth * web / 2, 0.2 * depth * web)
        width = round(max(math.sqrt(area * self.rng.uniform(6, 11)), 80))
        return _Profile(kind, round(depth), round(2 * web) / 2, width, round(max(area / width, 10)))

    def text(self) -> str:
        rng, local = self.rng, 2.2 * self.pressure
        plating = 0.45 * self.spacing * math.sqrt(local / self.stress)
        plating = round(2 * max(plating / (1 + 0.3 * self.spacing / self.tall), 12)) / 2
        span = self.row if self.transverse else self.bay
        area = self.spacing * (self.tall if self.transverse else 0.6 * min(self.wide, span))
        depth = min(max((local * area * span / self.stress) ** (1 / 3) * 1.25, 140), 420)
        kind = rng.choice(["FB", "T", "L", "HP"])
        self.frame = self._profile(kind, local * area, span, depth)

        force = self.pressure * self.tall * min(self.bay, self.wide)
        depth = max(math.sqrt(force / self.stress * rng.uniform(25, 45)), 1.9 * self.frame.height)
        self.web_frame = self._profile("T", 0.8 * force, self.height, max(depth, 400))
        depth = self.web_frame.height * rng.choice([1, rng.uniform(0.7, 0.97), 0.8])
        self.stringer = self._profile(rng.choice("TTL"), 0.8 * force, self.bay, depth)
        self.depth = rng.randint(1000, 1600) if self.double else self.web_frame.height
        plate = {"thickness_mm": round(max(force / (self.tall + 900) / self.stress * 1.6, 9))}

        text = self.head + _table(
            "[grillage]",
            length_m=self.length / 1000,
            height_m=self.height / 1000,
            framing="transverse" if self.transverse else "longitudinal",
            ice_belt_m=_metres(self.belt),
            scantlings="net",
        )
        text += _table("[grillage.plating]", thickness_mm=plating)
        text += _table("[grillage.frames]", spacing_m=self.spacing / 1000, profile=self.frame)
        section = plate if self.double else {"profile": self.web_frame}
        if self.x:
            text += _table("[grillage.web_frames]", x_m=_metres(self.x), **section)
        if self.z:
            section = plate if self.double else {"profile": self.stringer}
            text += _table("[grillage.stringers]", z_m=_metres(self.z), **section)
        text += self._more_steel(plating) + self._shape() + self._details()
        return text + self._reinforcement(plating)

    def _more_steel(self, plating: float) -> str:
        rng, text = self.rng, ""
        if self.double:
            text += _table("[grillage.inner_side]", thickness_mm=12, **self._inner_line())
            text += _table(
                "[grillage.inner_side.frames]",
                spacing_m=rng.choice([self.spacing, rng.randint(550, 850)]) / 1000,
                profile=rng.choice(["FB 160x12", "HP 200x10", "GOST 20a", "L 190x80x10/12"]),
                stand=(stand := rng.choice(["between", "between", "inboard"])),
            )
            if stand == "between" and self._chance(0.3):
                crossed = "stringer" if self.transverse else "web_frame"
                collar = rng.choice(["none", "lug"])
                text += _table(
                    "[[grillage.slot]]", member=crossed, frames="inner_side", collar=collar
                )
        if self._chance(0.3):
            text += _table("[[steel]]", name="mild", yield_mpa=235)
            text += _table(
                "[[grillage.strake]]",
                z_m=_metres([rng.randint(self.belt[1], self.height - 100), self.height]),
                thickness_mm=round(0.7 * plating),
                steel="mild",
            )
        if self.spacing >= 550 and self._chance(0.5):
            text += _table(
                "[grillage.intermediate_frames]",
                z_m=_metres([self.belt[0] - 120, self.belt[1] + 120]),
                profile=self.frame,
            )
        if self.transverse and self._chance(0.2):
            text += _table(
                "[[grillage.member]]",
                action="add",
                kind="distributing_stringer",
                at_m=self.row // 2 / 1000,
                profile=_Profile("FB", round(0.7 * self.frame.height), 14),
            )
        self.is_under_deck = False
        if self._chance(0.12):
            width = {} if self.double else {"width_m": (self.depth + 400) / 1000}
            thickness = max(round(self.web_frame.web), 14)
            z_m = (self.belt[1] - rng.randint(0, 300)) / 1000
            text += _table("[[grillage.deck]]", z_m=z_m, thickness_mm=thickness, **width)
            # On a flared side a stringer that is normal to the shell would rise into this deck.
            self.is_under_deck = any(0 < 1000 * z_m - z < 1.5 * self.depth for z in self.z)
            if not self.transverse:  # and so would a longitudinal close under it
                self.is_under_deck |= 1000 * z_m % self.spacing < 0.7 * self.frame.height
            text += self._deck_framing(thickness)
        if not self.bow and self._chance(0.1):
            reach = _metres([rng.randint(self.length // 2, self.length - 600), self.length])
            text += _table("[[grillage.zone]]", region="Ml", z_m=_metres(self.belt), x_m=reach)
        return text

    def _inner_line(self) -> dict[str, object]:
        """Parallel to the shell, with a hopper, or sloping all the way."""
        if not self.is_flared and self._chance(0.5):
            return {"distance_m": self.depth / 1000}
        knuckle = self.rng.choice([self.height, *self.z, self.rng.randint(800, self.height // 2)])
        wider = round(min(knuckle, 1800) * self.rng.uniform(0.2, 1.0))
        return {
            "z_m": _metres([0, knuckle]),
            "distance_m": _metres([self.depth + wider, self.depth]),
        }

    def _deck_framing(self, thickness: int) -> str:
        rng, text, beam = self.rng, "", "[[grillage.web_stiffener]]"
        if self._chance(0.5):
            strip = {"from_shell_mm": [0, rng.randint(400, 700)], "thickness_mm": thickness + 4}
            text += _table("[[grillage.web_insert]]", member="deck", **strip)
        if self._chance(0.6):
            place = {"every": 1} if self.transverse else {"from_shell_mm": [self.depth + 150]}
            text += _table(
                beam, member="deck", profile=rng.choice(["HP 160x8", "GOST 14a"]), **place
            )
        if self.x and not self.double and self._chance(0.5):
            text += _table(beam, member="deck", profile="T 300x10 + 120x12", at_each="web_frame")
        return text

    def _reinforcement(self, plating: float) -> str:
        rng, text = self.rng, ""
        if self._chance(0.25):
            aft, low = rng.randint(100, self.length - 1400), rng.randint(100, self.height - 1400)
            text += _table(
                "[[grillage.strake]]",
                x_m=_metres([aft, aft + rng.randint(600, 1300)]),
                z_m=_metres([low, low + rng.randint(600, 1300)]),
                thickness_mm=plating + 5,
            )
        start = rng.randint(200, self.height - 1400)
        reach = _metres([start, start + rng.randint(500, 1200)])
        if self.x and not self.double and self._chance(0.25):
            old = self.web_frame
            thicker = replace(old, web=old.web + 3, flange=old.flange + rng.choice([0, 6]))
            change = {"action": "change", "kind": "web_frame", "extent_m": reach}
            text += _table("[[grillage.member]]", **change, profile=thicker)
        elif self.x and self._chance(0.25):
            text += _table(
                "[[grillage.web_insert]]",
                member="web_frame",
                between_m=reach,
                from_shell_mm=[0, round(self.depth * rng.uniform(0.5, 1.0))],
                thickness_mm=round(self.web_frame.web) + 5,
            )
        return text

    def _sometimes(self, share: float, **keys: object) -> dict[str, object]:
        return keys if self._chance(share) else {}

    def _shape(self) -> str:
        if not (self.is_flared or self.bow or self._chance(0.2)):
            return ""
        rng, most = self.rng, 35 if self.bow or self.is_flared else 15
        waterline, flare = rng.randint(0, most - 5), rng.randint(5 * self.is_flared, most)
        waterlines = [waterline, waterline + rng.randint(0, 12)]
        flares = [flare, flare + rng.randint(0, 10)]
        self.slope = math.radians(flares[1] if self.transverse else waterlines[1])
        self.hole_slope = math.radians(waterlines[1] if self.transverse else flares[1])
        return _table(
            "[grillage.shape]",
            waterline_angle_deg=waterlines,
            flare_angle_deg=flares,
            webs="ship-axes"
            if self.is_flared and self.is_under_deck
            else rng.choice(["ship-axes", "normal"]),
        )

    def _details(self) -> str:
        rng, text = self.rng, ""
        crossed = "stringer" if self.transverse else "web_frame"  # the one that frames pass through
        depth = self.stringer.height if self.transverse and not self.double else self.depth
        room, thickness = depth - self.frame.height, max(10, round(0.8 * self.web_frame.web))
        # On a flared side a bracket's tip stays clear of the inner frames, and of the manholes.
        highest, has_room = 0.8 * room, True
        if self.is_flared and self.double:
            frame = self.frame.height / math.cos(self.slope)
            highest = depth - frame - _INNER_FRAME_MM / math.cos(self.slope)
            under_holes = depth / 2 - frame - _HALF_A_MANHOLE_MM / math.cos(self.hole_slope)
            has_room = under_holes > 100
        if self.double and has_room and self._chance(0.7):
            highest = under_holes if self.is_flared else highest
            text += _table(
                "[[grillage.opening]]",
                member=rng.choice(["web_frame", crossed]),
                in_each="bay",
                length_mm=rng.choice([500, 600]),
                width_mm=rng.choice([350, 400]),
                **self._sometimes(0.4, ring="FB 120x12"),
            )
        elif not (self.is_flared and self.double) and self._chance(0.3):
            text += _table(
                "[[grillage.opening]]",
                member=crossed,
                in_each="frame_space",
                every=rng.choice([2, 3]),
                diameter_mm=round(min(0.3 * depth, 0.45 * self.spacing)),
                **self._sometimes(0.4, ring="FB 80x12"),
            )
        if self._chance(0.25):
            collars = ["lug", "full"] + ["none"] * (self.frame.kind != "T")
            text += _table("[[grillage.slot]]", member=crossed, collar=rng.choice(collars))
        tip = 0
        if self.is_flared or self._chance(0.2):
            height = {"height_mm": round(highest * rng.uniform(0.3, 1))} if self.is_flared else {}
            tip = height.get("height_mm", 0)
            text += _table(
                "[[grillage.end_bracket]]",
                member="frame" if self.double or self._chance(0.5) else "web_frame",
                length_mm=min(rng.randint(150, 400), round(0.8 * room)),
                **height,
                thickness_mm=thickness,
                **self._sometimes(0.5, flange_mm=rng.randint(50, 90)),
            )
        if not self.double and self._chance(0.5 if self.is_flared else 0.2):
            text += _table(
                "[[grillage.tripping_bracket]]",
                member=crossed,
                every=rng.choice([2, 3]),
                length_mm=round(room * rng.uniform(0.35, 1.0)),
                thickness_mm=thickness,
                **self._sometimes(0.5, flange_mm=rng.randint(50, 90)),
            )
        if self._chance(0.5 if self.double else 0.2):
            bar = _Profile("FB", rng.randint(80, 150), 12)
            along = {"from_shell_mm": [self.frame.height + tip + rng.randint(100, 160)]}
            text += _table(
                "[[grillage.web_stiffener]]",
                member=rng.choice(["web_frame", crossed]),
                profile=rng.choice([bar, bar, "HP 140x8", "L 125x80x8", "T 120x8 + 80x10"]),
                ends=rng.choice(["welded", "sniped"]),
                element=rng.choice(["shell", "shell", "rod"]),
                **rng.choice([{"every": 2}, {"spacing_m": rng.randint(500, 900) / 1000}, along]),
            )
        return text


def _metres(places: list[int]) -> list[float]:
    return [place / 1000 for place in places]
