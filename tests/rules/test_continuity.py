"""No utilisation of `check` jumps as a number of the case moves, except at the rule's own steps."""

import random
from itertools import pairwise
from pathlib import Path

import jumps
import pytest
from jumps import RuleStep

from fepipe.rules.framing.web_panels import _held_across
from fepipe.rules.polar.checks import context

pytestmark = pytest.mark.long

ROOT = Path(__file__).parents[2]
WAYS = ("vertical", "horizontal")
FRAMES = r"^frame\.(shear_area|plastic_modulus|support)"


def foremost_is_upright(state):
    stations = state.context.case.ship.bow_station
    return stations and min(stations, key=lambda s: s.x_over_l).normal_frame_angle_deg <= 10


def order(first, second):
    """How many of the second places lie below each of the first, and whether one is on it."""
    return [(sum(other < at for other in set(second)), at in second) for at in first]


def lines(side, direction):
    """The places across one direction at which a member stands or ends."""
    own = [m.position for m in side.members if m.direction == direction]
    return own + [end for m in side.members if m.direction != direction for end in (m.start, m.end)]


def edges(side, parts, direction):
    """Those inside the panel."""
    far = side.length if direction == "vertical" else side.height
    return [edge for part in parts for edge in part.across(direction) if 0 < edge < far]


def areas_reached(state):
    """A frame reaches halfway to its neighbours."""
    side, found = state.context.side, []
    for way in WAYS:
        stands = sorted(m.position for m in side.members if m.direction == way)
        halfway = [(a + b) / 2 for a, b in pairwise(stands)]
        places = [*lines(side, way), *halfway, *edges(side, side.strakes, way)]
        found += order(edges(side, side.zones, way), places)
    return found


def strakes_reached(state):
    side = state.context.side
    return [order(edges(side, side.strakes, way), lines(side, way)) for way in WAYS]


def intercostal_members(state):
    """The crossings at which a frame is the deeper, and so cuts the other member in two."""
    side = state.context.side
    frames = side.of_kind("frame")
    return sum(m.depth < frame.depth for frame in frames for m in side.crossing_primaries(frame))


def stiffeners_across(state):
    """How many stiffeners and brackets cross each primary web from edge to edge."""
    side = state.context.side
    return [
        len({*_held_across(side, web, [s for s in side.web_stiffeners if s.member == web], frames)})
        for web in side.members
        if web.is_primary
        for frames in [[other for other in side.crossing(web) if other.kind == "frame"]]
    ]


def codes(*wanted):
    return lambda state: [
        (check.id, check.statement.code)
        for check in state.checks
        if check.statement and check.statement.code in wanted
    ]


def ids(ending):
    return lambda state: {check.id for check in state.checks if check.id.endswith(ending)}


RULE_STEPS = [
    RuleStep("1.2.3.1.5: the bow is upright at 10 degrees", "", foremost_is_upright),
    RuleStep("1.2.3.5: steel meets the demands of each area that it reaches", "", areas_reached),
    RuleStep(
        "1.2.4.2: s is the true spacing, which changes where a row of frames gains or loses one",
        f"{FRAMES}|^plating|^stem.(plate|bracket)_thickness",
        lambda state: len(state.context.side.of_kind("frame")),
    ),
    RuleStep(
        "1.2.4.2 and 1.2.5.5: an intercostal member does not end a span",
        f"{FRAMES}|^plating",
        intercostal_members,
    ),
    RuleStep(
        "1.2.5.8 and 1.2.9.3: a member takes the strake that it stands on",
        f"{FRAMES}|web_to_shell",
        strakes_reached,
    ),
    RuleStep("1.2.9.2: c2 ends at what crosses the whole web", "stiffened", stiffeners_across),
    RuleStep(
        "1.2.5.7: a web counts as square from 75 degrees",
        FRAMES,
        lambda state: {
            frame.key
            for frame, spans in state.layout.spans.items()
            if any(span.web_angle_deg < 75 for span in spans)
        },
    ),
    RuleStep(
        "1.2.5.8 and 1.2.7.2: the formulas end, and give no value",
        FRAMES,
        codes("flange_outside_formula", "patch_too_low"),
    ),
    RuleStep(
        "1.2.6.3 and 1.2.7.3: no modulus is enough once the shear area fails",
        "^frame.plastic_modulus",
        lambda state: sum(c.id == "frame.shear_area" and c.verdict == "fail" for c in state.checks),
    ),
    RuleStep("1.2.8.2: a pipe's opening may be near the shell", "to_shell", codes("pipe_opening")),
    RuleStep("1.2.8.2: it holds in the strengthened area", "opening", ids("opening_to_shell")),
    RuleStep(
        "1.2.9.1 and 1.2.9.2: a slender web is judged by its panels",
        "web_slenderness|stiffened_web",
        ids(("web_slenderness", "stiffened_web")),
    ),
    RuleStep(
        "1.2.13.1.2: a stem of 80 degrees does not ram",
        "^hull_girder",
        lambda state: (state.context.case.ship.stem_angle_deg or 0) >= 80,
    ),
]


def found(path, seed, keys=None):
    case, rng = jumps.read(ROOT / path), random.Random(seed)
    numbers = [each for each in jumps.numbers(case) if keys is None or each[0][-1] in keys]
    assert numbers and jumps.state(case, *numbers[0]), "the case itself is refused"
    return [line for each in numbers for line in jumps.jumps(case, *each, rng, RULE_STEPS)]


@pytest.mark.parametrize(
    "path",
    [
        "tests/fixtures/every-key/bow.toml",
        *(
            pytest.param(path, marks=pytest.mark.long)
            for path in (
                "tests/fixtures/every-key/single-side.toml",
                "tests/fixtures/every-key/double-side.toml",
                "tests/fixtures/faults/oblique-cliff.toml",
                "tests/fixtures/faults/token-brackets-cut-span.toml",
                "tests/fixtures/faults/frame-ends-on-bare-plate.toml",
                "tests/fixtures/faults/fixity-from-light-frame.toml",
                "cases/longitudinal.toml",
            )
        ),
    ],
)
def test_no_number_makes_a_utilisation_jump(path):
    assert found(path, seed=1) == []


def test_low_panels_and_a_narrow_frame_space_make_no_jump():
    keys = "spacing_m", "framing_angle_deg"
    assert found("tests/fixtures/every-key/low-panels.toml", seed=1, keys=keys) == []


def test_a_step_of_two_percent_at_70_degrees_is_found(monkeypatch):
    oblique = context.oblique

    def stepped(symbol, unit, angle_deg, along, across):
        return oblique(symbol, unit, angle_deg, along, 1.02 * across)

    monkeypatch.setattr(context, "oblique", stepped)
    lines = found("tests/fixtures/every-key/bow.toml", seed=1, keys=["framing_angle_deg"])
    assert lines and all("from 69.999" in line for line in lines)
