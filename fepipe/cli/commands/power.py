"""`fepipe power`."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from fepipe.cli.options import add_json
from fepipe.cli.status import EXIT_STATUS
from fepipe.cli.text import print_warnings
from fepipe.results.json import as_json

if TYPE_CHECKING:
    from fepipe.power.result import PowerResult

SUMMARY = "the least shaft power for ice classes Ice2 to Arc9, and IC to IA Super"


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
    from fepipe.power.classes import BALTIC_CLASSES

    console = Console()
    console.say(f"{result.name} ({result.ice_class})", "bold")
    if first := result.by_displacement:
        clause = "Annex II" if result.ice_class in BALTIC_CLASSES else "2.1.1.3"
        console.say(
            f"{clause}: f1 f2 f3 (f4 D + P0) = {first.f1_f2:.3f} x {first.f3:.3f} x "
            f"({first.f4_kw_per_t:g} x {first.displacement_t:g} + {first.p0_kw:g}) = "
            f"{first.power_kw:.1f} kW"
        )
    for line in result.by_channel:
        remark = "" if line.is_in_range else ", OUTSIDE ITS RANGE"
        terms = f"HF {line.hf_m:.3f} m"
        if line.psi_deg is not None:
            form = f"psi {line.psi_deg:.2f} degrees, Cmu {line.c_mu:.4f}, Cpsi {line.c_psi:.4f}"
            terms = f"{form}, {terms}"
        if line.c1_kn:
            terms += f", C1 {line.c1_kn:.1f} kN, C2 {line.c2_kn:.1f} kN"
        console.say(
            f"{line.clause}, {line.waterline} waterline: Ke RCH^1.5 / Dp = {line.power_kw:.1f} kW"
            f"{remark}\n  {terms}, RCH {line.resistance_kn:.1f} kN, Ke {line.ke:.2f}"
        )
    console.say(f"Floor: {result.floor_kw:g} kW")
    if result.required_kw is not None:
        console.say(f"Required: {result.required_kw:.1f} kW ({result.governed_by})", "bold")
    console.listing("Doubts:", result.doubts)
    console.verdict(result.verdict, result.reason)
