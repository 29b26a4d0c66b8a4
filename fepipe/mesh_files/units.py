"""Whether a mesh makes sense in the units that the case gives it."""

import numpy as np

from fepipe.errors import InputError
from fepipe.mesh_files.draft import Draft
from fepipe.mesh_files.mesh import Units

TO_MM: dict[Units, float] = {"m": 1000.0, "mm": 1.0}
TO_MPA: dict[Units, float] = {"m": 1e-6, "mm": 1.0}

# These are wide, since they only tell units apart. A case asks for steel as well.
_MODULUS_MPA = 1e3, 1e6
_THICKNESS_MM = 0.5, 200.0
_THICKEST_MM, _LARGEST_AREA_MM2 = 500.0, 1e6
_LARGEST_SIZE_MM = 600e3
_LEAST_EDGE_OVER_THICKNESS = 0.1
_NAMES = {"m": "m, N and Pa", "mm": "mm, N and MPa"}


def check_units(draft: Draft, units: Units) -> None:
    fault = _fault(draft, units)
    if not fault:
        _check_each_element(draft, units)
        return
    other: Units = "m" if units == "mm" else "mm"
    cure = f'The file fits {_NAMES[other]}: write units = "{other}".'
    if _fault(draft, other):
        cure = (
            f"The file does not fit {_NAMES[other]} either. If it is in other units, such as "
            "inches and psi, or in mixed units, export it again in one of these two systems."
        )
    path = draft.nodes.sources.files[0].path
    raise InputError(f'{path}: the units are wrong. With units = "{units}", {fault}. {cure}')


def _check_each_element(draft: Draft, units: Units) -> None:
    """Refuse a single property that is in mm where the rest is in m. It would be as if rigid."""
    shells, beams = draft.shells, draft.beams
    areas = np.array([each.area for each in beams.sections])[beams.section] * TO_MM[units] ** 2
    for group, sizes, limit, words in (
        (shells, shells.thickness * TO_MM[units], _THICKEST_MM, "a thickness of {:.6g} mm"),
        (beams, areas, _LARGEST_AREA_MM2, "a section of {:.6g} mm2"),
    ):
        for row in np.flatnonzero(sizes > limit)[:1].tolist():
            raise InputError(
                f"{draft.nodes.sources.files[0].path}: element {group.numbers.label(row)} has "
                f"{words.format(sizes[row])}, which is too large for a ship's structure. "
                f"Check that all its sizes are in {units}."
            )


def _fault(draft: Draft, units: Units) -> str:
    shells = draft.shells
    material = draft.materials[np.bincount(shells.material).argmax()]
    modulus = material.youngs_modulus * TO_MPA[units]
    corners = draft.coordinates[shells.nodes] * TO_MM[units]
    thickness = np.median(shells.thickness) * TO_MM[units]
    size = np.ptp(corners, axis=(0, 1)).max()
    edge = np.median(np.linalg.norm(corners[:, 1] - corners[:, 0], axis=1))
    if not _MODULUS_MPA[0] <= modulus <= _MODULUS_MPA[1]:
        return (
            f"Young's modulus of {material.card} is {modulus:.6g} MPa, "
            "while that of steel is about 206000 MPa"
        )
    if not _THICKNESS_MM[0] <= thickness <= _THICKNESS_MM[1]:
        return f"a typical plate is {thickness:.6g} mm thick"
    if size > _LARGEST_SIZE_MM:
        return f"the model is {size / 1000:.6g} m long"
    if edge < _LEAST_EDGE_OVER_THICKNESS * thickness:
        return f"a typical element is {edge:.6g} mm long and {thickness:.6g} mm thick"
    return ""
