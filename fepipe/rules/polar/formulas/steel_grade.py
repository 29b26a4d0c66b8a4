"""The steel grades of clause 1.2.12, with tables 1, 6 and 7 of UR S6 in place of Part II's."""

from typing import Literal

from fepipe.rules.polar.formulas.hull import CLASS_GROUP, PolarClass, Region

MaterialClass = Literal["I", "II", "III"]

HIGHER_STRENGTH = ("AH", "DH", "EH", "FH")  # in order of toughness
_TOUGHNESS = {"A": 0, "B": 1, "AH": 1, "D": 2, "DH": 2, "E": 3, "EH": 3, "FH": 4}
_HIGHER_STRENGTH_FOR = {"A": "AH", "B": "AH", "D": "DH", "E": "EH", "F": "FH"}

MEMBER_CLASS: MaterialClass = "I"
CONTIGUOUS_WITHIN_MM = 600.0  # of the shell: steel that joins a member has its class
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


# Table 7 of UR S6, for steel that lies this far below the lower ice waterline, or further
SUBMERGED_FROM_M = 0.3
_SUBMERGED_UP_TO_MM = (15, 20, 25, 30, 40, THICKEST_MM)
_SUBMERGED_LETTERS = {"I": "AAAABD", "II": "AABDDE", "III": "ABDDEE"}
SINGLE_STRAKE_M = 1.8  # the widest for note 2 of table 8


def shell_class(
    region: Region, *, is_sheer_strake: bool = False, is_inside: bool = True
) -> MaterialClass:
    """Return the higher of the two rules' material classes for shell in or next to an area.

    All of the midbody is taken to lie within 0.4 L amidships.
    """
    if is_sheer_strake:
        return "III" if region.startswith("M") else "II"
    return "II" if is_inside and region in ("B", "BIi", "Mb") else "I"


def required_grade(
    polar_class: PolarClass,
    material_class: MaterialClass,
    as_built_mm: float,
    *,
    higher: bool,
    is_single_strake: bool = False,
) -> str | None:
    """Return the grade that exposed steel needs, or None beyond the table's thicknesses."""
    letters = _LETTERS[material_class][CLASS_GROUP[polar_class]]
    if is_single_strake and material_class == "II" and 25 < as_built_mm <= 30:
        letters = "D" * len(letters)
    return _grade(_UP_TO_MM, letters, as_built_mm, higher)


def submerged_grade(
    material_class: MaterialClass, as_built_mm: float, *, higher: bool, is_shell: bool
) -> str | None:
    """Return the grade for submerged steel in any class: at least B for strengthened shell."""
    letters = _SUBMERGED_LETTERS[material_class].replace("A", "B" if is_shell else "A")
    return _grade(_SUBMERGED_UP_TO_MM, letters, as_built_mm, higher)


def _grade(up_to_mm: tuple[float, ...], letters: str, mm: float, higher: bool) -> str | None:
    for limit_mm, letter in zip(up_to_mm, letters, strict=True):
        if mm <= limit_mm:
            return _HIGHER_STRENGTH_FOR[letter] if higher or letter == "F" else letter
    return None


def family(grade: str) -> str:
    """Return a grade's letters: `DH` for `DH36`, and for the Register's spelling `D36`."""
    letters = grade.rstrip("0123456789")
    return letters if letters == grade or letters.endswith("H") else f"{letters}H"


def is_higher_strength(grade: str) -> bool:
    return family(grade) in HIGHER_STRENGTH


def toughness(grade: str) -> int:
    """Return a grade's rank. A grade may replace any other whose rank is not higher."""
    return _TOUGHNESS[family(grade)]


def yield_stress(grade: str) -> float | None:
    """Return the yield stress in MPa that a grade guarantees, or None if its name does not say."""
    number = grade.removeprefix(grade.rstrip("0123456789"))
    return _YIELD_MPA.get(number) if number or not is_higher_strength(grade) else None


def is_hull_grade(grade: str) -> bool:
    return grade in HIGHER_STRENGTH or yield_stress(grade) is not None
