"""`fepipe power`."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from fepipe.cli.options import add_json
from fepipe.cli.status import EXIT_STATUS
from fepipe.cli.text import print_warnings
from fepipe.results.json import as_json

if TYPE_CHECKING:
    from fepipe.power.requirement import PowerResult

SUMMARY = "the least shaft power for RS ice classes Ice2 to Arc9"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path, help="the ship's power file")
    add_json(parser)


def execute(options: argparse.Namespace) -> int:
    from fepipe.api.power import shaft_power

    result = shaft_power(options.case)
    print_warnings(result.warnings)
    if options.json:
        print(as_json(result))
    else:
        _print(result)
    return EXIT_STATUS[result.verdict or "pass"]


def _print(result: "PowerResult") -> None:
    from fepipe.cli.console import Console

    console, first = Console(), result.by_displacement
    console.say(f"{result.name} ({result.ice_class})", "bold")
    console.say(
        f"2.1.1.3: f1 f2 f3 (f4 D + P0) = {first.f1_f2:.3f} x {first.f3:.3f} x "
        f"({first.f4_kw_per_t:g} x {first.displacement_t:g} + {first.p0_kw:g}) = "
        f"{first.power_kw:.1f} kW"
    )
    for line in result.by_channel:
        remark = "" if all(row.ok for row in line.validity) else ", OUTSIDE ITS RANGE"
        console.say(
            f"2.1.1.4, {line.waterline} waterline: Ke RCH^1.5 / Dp = {line.power_kw:.1f} kW{remark}"
            f"\n  psi {line.psi_deg:.2f} degrees, Cmu {line.c_mu:.4f}, Cpsi {line.c_psi:.4f}, "
            f"HF {line.hf_m:.3f} m, RCH {line.resistance_kn:.1f} kN, Ke {line.ke:.2f}"
        )
    console.say(f"Floor: {result.floor_kw:g} kW")
    if result.required_kw is not None:
        console.say(f"Required: {result.required_kw:.1f} kW ({result.governed_by})", "bold")
    console.listing("Doubts:", result.doubts)
    console.verdict(result.verdict, result.reason)
