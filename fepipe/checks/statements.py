"""The English wording of every check and statement, by id and by code."""

from fepipe.checks.result import Statement
from fepipe.rules.polar.frames import LEAST_HEIGHT_OVER_SPACING
from fepipe.rules.polar.ice_load import STEM_ANGLE_LIMIT_DEG
from fepipe.rules.polar.steel_grade import THICKEST_MM

# A check's id is "<part>.<quantity>".
PARTS = {
    "plating": "Plating",
    "frame": "Frame",
    "web_frame": "Web frame",
    "stringer": "Stringer",
    "distributing_stringer": "Distributing stringer",
    "hull_girder": "Hull girder",
    "stem": "Stem",
    "ice_class_stem": "Stem in the RS ice class",
}
QUANTITIES = {
    "net_thickness": "net thickness",
    "shear_area": "shear area",
    "plastic_modulus": "plastic modulus",
    "web_slenderness": "web thickness for its height",
    "stiffened_web": "thickness of a stiffened web",
    "web_to_shell": "web thickness for the shell",
    "flange_width": "flange width",
    "flange_outstand": "flange thickness for its outstand",
    "steel_grade": "steel grade",
    "bending_stress": "bending stress",
    "shear_stress": "shear stress",
    "construction": "construction",
    "area": "section area",
    "section_modulus": "section modulus",
    "plate_thickness": "plate thickness",
    "bracket_spacing": "bracket spacing",
    "bracket_depth": "bracket depth",
    "bracket_thickness": "bracket thickness",
    "centreline_web_depth": "depth of the centreline web",
}

TEXTS = {
    # Why a check has no value, or cannot pass
    "web_overloaded": "The web fails in shear, so no plastic modulus is enough.",
    "patch_too_low": f"The patch's height is at most {LEAST_HEIGHT_OVER_SPACING:g} of the spacing, "
    "which is outside the formulas for longitudinals. Space them more closely.",
    "flange_outside_formula": "The flange is too large beside the web and the plating for the "
    "formula of the fitted plastic modulus.",
    "simple_support": "The formula covers fixed ends, and for a transverse frame one simple "
    "support outside the strengthened area. Bracket the end, or carry the frame through.",
    "too_thick_for_grades": f"The table of grades ends at {THICKEST_MM:g} mm. "
    "Agree the grade with the Register.",
    "compares_grades": "This check compares grades, and not numbers.",
    "stem_must_be_solid": "This ship needs a forged or cast stem.",
    "stem_construction_allowed": "This ship may have a stem of this construction.",
    "bow_not_covered": "The rule has no load for this bow form (1.2.3.1.8).",
    # What was not checked
    "no_strengthening": "This hull area needs no ice strengthening in this class",
    "needs_grade": "Steel grades: give the grade of each steel",
    "needs_hull_girder": "Hull girder: add [hull_girder]",
    "no_ramming": f"Hull girder: does not apply to a stem angle of {STEM_ANGLE_LIMIT_DEG:g} "
    "degrees or more",
    "girder_buckling": "Buckling of the hull girder: not covered",
    "needs_stem": "Stem: add [stem]",
    "needs_bow_stations": "Stem's section modulus: add [[ship.bow_station]]",
    "needs_bow_shell": "Stem's plates and their brackets: give the bow's shell in [stem]",
    "needs_stem_brackets": "Stem's brackets and centreline web: give their sizes in [stem]",
    "stem_bulkhead": "Centreline bulkhead behind the stem: not covered",
    "web_stiffeners": "Scantlings of web stiffeners: not covered",
    "plated_structures": "Stability of decks and bulkheads at the shell: not covered",
    "details": "Stern frame, appendages, local details and welding: not covered",
    "ice_class_scantlings": "Plating, frames and webs by the ice class's formulas: not covered",
    "ice_class_areas": "Extent of the ice class's areas, and those outside the belt: not covered",
    "ice_class_stem_plates": "Stem's plates in the ice class: not covered",
    "needs_ice_class_stem": "Stem in the ice class: add [ice_class.stem]",
    "given_load": "Plating, frames and all other closed-form checks: none for a given load",
}


def statement(code: str, clause: str, subjects: tuple[str, ...] = ()) -> Statement:
    return Statement(code, clause, TEXTS[code], subjects)


def title(check_id: str) -> str:
    part, _, quantity = check_id.partition(".")
    return f"{PARTS[part]}: {QUANTITIES[quantity]}"
