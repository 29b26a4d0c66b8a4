"""The additions for corrosion and abrasion of clause 1.2.11."""

from fepipe.messages import message
from fepipe.rules.polar.formulas.hull import CLASS_GROUP, PolarClass, Region
from fepipe.rules.standing import RuleValue, Standing, table

LEAST_INTERNAL_ADDITION_MM = 1.0  # 1.2.11.3
# Steel is renewed below the net thickness plus this (1.2.11.4), so it is not counted on.
RENEWAL_MARGIN_MM = 0.5
SHELL_TABLE = table("1.2.11.2")

# Table 1.2.11.2: (coated, bare), each for PC1-3, PC4-5 and PC6-7.
_BOW_MM = ((3.5, 2.5, 2.0), (7.0, 5.0, 4.0))
_BELT_MM = ((2.5, 2.0, 2.0), (5.0, 4.0, 3.0))
_ELSEWHERE_MM = ((2.0, 2.0, 2.0), (4.0, 3.0, 2.5))
_ROW = {"B": _BOW_MM, "BIi": _BOW_MM, "BIl": _BELT_MM, "Mi": _BELT_MM, "Si": _BELT_MM}


def shell_addition(polar_class: PolarClass, region: Region, *, coated: bool) -> RuleValue:
    """Return t_s, the shell's addition for corrosion and abrasion."""
    with_coating, bare = _ROW.get(region, _ELSEWHERE_MM)
    addition = (with_coating if coated else bare)[CLASS_GROUP[polar_class]]
    return RuleValue(message("value.shell_wear"), addition, "mm", SHELL_TABLE, Standing.TEXT)
