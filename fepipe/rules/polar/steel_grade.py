"""The steel grades of clause 1.2.12. The circular cites its tables without printing them."""

from typing import Literal

from fepipe.rules.polar.hull import CLASS_GROUP, PolarClass, Region

MaterialClass = Literal["I", "II", "III"]

# Each in order of toughness
NORMAL_STRENGTH = ("A", "B", "D", "E")
HIGHER_STRENGTH = ("AH", "DH", "EH", "FH")
_TOUGHNESS = {"A": 0, "B": 1, "AH": 1, "D": 2, "DH": 2, "E": 3, "EH": 3, "FH": 4}
_HIGHER_STRENGTH_FOR = {"B": "AH", "D": "DH", "E": "EH", "F": "FH"}

MEMBER_CLASS: MaterialClass = "I"
THICKEST_MM = 50.0

# Table 1.2.12.4, a letter for each thickness. F has no normal-strength grade.
_UP_TO_MM = (10, 15, 25, 35, 40, 45, THICKEST_MM)
# By the number in a grade's name. From 420 MPa up, that is the stress itself.
_YIELD_MPA = {"": 235.0, "27": 265.0, "32": 315.0, "36": 355.0, "40": 390.0, "47": 460.0}
_YIELD_MPA |= {str(mpa): float(mpa) for mpa in (420, 460, 500, 550, 620, 690, 890, 960)}
_LETTERS: dict[MaterialClass, tuple[str, str, str]] = {  # PC1-3, PC4-5, PC6-7
    "I": ("BBDDDEE", "BBDDDEE", "BBBBDDD"),
    "II": ("BDDEEEE", "BDDEEEE", "BBBDDDD"),
    "III": ("EEEEFFF", "EEEEEEF", "BDDEEEE"),
}


def shell_class(region: Region) -> MaterialClass:
    """Table 1.2.12.2."""
    return "II" if region in ("B", "BIi") else "I"


def required_grade(
    polar_class: PolarClass, material_class: MaterialClass, as_built_mm: float, *, higher: bool
) -> str | None:
    """The least grade of normal or `higher` strength, or None beyond the table's thicknesses."""
    letters = _LETTERS[material_class][CLASS_GROUP[polar_class]]
    for limit_mm, letter in zip(_UP_TO_MM, letters, strict=True):
        if as_built_mm <= limit_mm:
            return _HIGHER_STRENGTH_FOR[letter] if higher or letter == "F" else letter
    return None


def family(grade: str) -> str:
    """`DH` for `DH36`, and for the Register's own spelling `D36`."""
    letters = grade.rstrip("0123456789")
    return letters if letters == grade or letters.endswith("H") else f"{letters}H"


def is_higher_strength(grade: str) -> bool:
    return family(grade) in HIGHER_STRENGTH


def toughness(grade: str) -> int:
    """A rank: a grade may replace any other whose rank is not higher."""
    return _TOUGHNESS[family(grade)]


def yield_stress(grade: str) -> float | None:
    """The least that a grade guarantees, in MPa. None if its name does not say."""
    number = grade.removeprefix(grade.rstrip("0123456789"))
    return _YIELD_MPA.get(number) if number or not is_higher_strength(grade) else None


def is_hull_grade(grade: str) -> bool:
    return grade in HIGHER_STRENGTH or yield_stress(grade) is not None
