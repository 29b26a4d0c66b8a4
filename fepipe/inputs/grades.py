"""Hull steel grades as drawings and certificates write them."""

import re

from fepipe.inputs.spelling import show, skeleton
from fepipe.rules.polar.formulas.steel_grade import yield_stress

# A society's mark, the grade, and marks of weldability, delivery and through-thickness testing.
# ClassNK writes a K before the grade.
_GRADE = re.compile(
    r"(?:(?P<mark>RS|RMRS|PC|PMPC|NV|VL|DNV(?:GL)?|ABS?|LR|BV|GL|CCS|RINA?|KR|IRS|B?KI|(?:CLASS)?NK)"
    r"[/.]?)?(?:GRADE|GR\.?)?(?P<classnk>K)?"
    r"(?P<letters>[ADE]|B(?!\d)|[ADEF]H|F(?=\d))(?P<number>\d{2,3})?"
    r"(?:(?<=\d)[SW]{1,2})?(?:[/+]?(?:Z[123]5|A[RГ]C\d\d|TM(?:CP)?))*"
)
_MARKS_WITHOUT_H = ("NV", "VL", "DNV", "DNVGL", "GL", "KI", "BKI", "NK", "CLASSNK")


def parse_grade(value: object) -> str:
    """Return a grade in its plain form, such as `DH36` or the Register's `D36`."""
    text = skeleton(value).upper().replace("Д", "D") if isinstance(value, str) else ""
    if not (found := _GRADE.fullmatch(text)):
        raise ValueError(
            f'{show(value)} is not a hull steel grade. Write "A", "B", "D" or "E" for normal '
            'strength, or such as "AH36", "DH36", "EH40" or "F40" for higher strength.'
        )
    letters, number = found["letters"], found["number"] or ""
    omits_h = found["mark"] in _MARKS_WITHOUT_H or found["classnk"]
    if omits_h and number in ("32", "36", "40", "47"):
        letters = f"{letters[0]}H"
    return letters + number


def grade_strength(value: object) -> float:
    """Return the yield stress in MPa of the grade that `value` spells, or else zero."""
    try:
        return yield_stress(parse_grade(value)) or 0.0
    except ValueError:
        return 0.0
