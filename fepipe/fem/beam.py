"""An eccentric, elastoplastic, corotational two-node beam, which also serves as a rod.

A Timoshenko beam with one integration point, which matches the edge of the shell that it is
welded to. Fibres carry the axial stress; shear and torsion stay elastic, and warping is free.
The moving frame is that of Battini and Pacoste (2002): x along the chord, z near the mean of the
two nodes' `up`.
"""

import math

import numpy as np
from numpy.typing import NDArray

from fepipe.fem import corotation
from fepipe.fem.beam_section import FIBRES, section_constants
from fepipe.fem.compiled import Record, kernel
from fepipe.fem.lanes import across_lanes, anywhere, where
from fepipe.fem.rotations import Frame, Vector, cross, dot, plus, put, rotated, row, to_local, unit
from fepipe.fem.structure import Beams, Floats, Indices, Structure

GEOMETRY = np.dtype(
    [
        ("nodes", "i8", 2),
        ("steel", "f8", 3),  # Young's modulus, yield, plastic modulus
        ("length", "f8"),
        ("frame", "f8", (3, 3)),
        ("fibres", "f8", (FIBRES, 3)),
        ("rigidity", "f8", 3),  # against the two shears and the twist
        ("strain_of", "f8", (6, 12)),  # stretch, two curvatures, two shears and twist
    ]
)
STATE = np.dtype(
    [
        ("yielded", "f8"),
        ("von_mises", "f8"),
        ("plastic", "f8", (FIBRES, 2)),  # plastic strain, and its equivalent
    ]
)
WORK = np.dtype(
    [
        *corotation.corotation_work(2),
        ("deformation", "f8", 12),
        ("force", "f8", 12),
        ("stiffness", "f8", (12, 12)),
        ("strain", "f8", 6),
        ("resultant", "f8", 6),
        ("moduli", "f8", (6, 6)),
        ("up", "f8", (2, 3)),  # each node's, in the moving frame
    ]
)


def beam_geometry(structure: Structure, beams: Beams) -> NDArray[np.void]:
    """One GEOMETRY record for each beam."""
    sections = [section_constants(section) for section in beams.sections]
    young, poisson, strength, hardening = np.array(
        [(s.youngs_modulus, s.poisson, s.yield_stress, s.plastic_modulus) for s in structure.steels]
    )[beams.steel].T
    chord = np.diff(structure.coordinates[beams.nodes], axis=1)[:, 0]
    length = np.linalg.norm(chord, axis=1)
    sideways = np.cross(beams.up, chord)
    frame = np.stack([chord, sideways, np.cross(chord, sideways)], axis=1)

    table = np.zeros(len(length), GEOMETRY)
    table["nodes"], table["length"] = beams.nodes, length
    table["steel"] = np.column_stack([young, strength, hardening])
    table["frame"] = frame / np.linalg.norm(frame, axis=2, keepdims=True)
    table["fibres"] = np.array([section.fibres for section in sections])[beams.section]
    areas = np.array([(*s.shear_areas, s.torsion_constant) for s in sections])[beams.section]
    table["rigidity"] = areas * (young / (2 * (1 + poisson)))[:, None]

    centre_y, centre_z = np.array([section.shear_centre for section in sections])[beams.section].T
    strain = table["strain_of"]
    for start, slope in ((0, -1 / length), (6, 1 / length)):
        for line, unknown in enumerate((0, 4, 5, 1, 2, 3)):
            strain[:, line, start + unknown] = slope
        strain[:, 3, start + 5], strain[:, 3, start + 3] = -0.5, -centre_z * slope
        strain[:, 4, start + 4], strain[:, 4, start + 3] = 0.5, centre_y * slope
    return table


@kernel
def _respond(beam: Record, old: Record, new: Record, work: Record) -> None:
    """Resultants, moduli and new state of the section."""
    young, initial_yield, hardening = beam.steel[0], beam.steel[1], beam.steel[2]
    for i in range(6):
        work.resultant[i] = 0.0
        for j in range(6):
            work.moduli[i, j] = 0.0
    new.yielded, largest = old.yielded, 0.0
    for fibre in range(FIBRES):
        y, z, area = row(beam.fibres, fibre)
        if not anywhere(area > 0):
            break
        lever = (1 + 0 * z, z, -y)
        plastic, equivalent = old.plastic[fibre, 0], old.plastic[fibre, 1]
        strain = dot(lever, (work.strain[0], work.strain[1], work.strain[2]))
        excess = young * abs(strain - plastic) - initial_yield - hardening * equivalent
        flows = (excess > 0) & (area > 0)
        flow = where(flows, excess / (young + hardening), 0.0)
        plastic, equivalent = plastic + where(strain > plastic, flow, -flow), equivalent + flow
        modulus = where(flows, young * hardening / (young + hardening), young)
        new.yielded = where(flows, 1.0, new.yielded)
        new.plastic[fibre, 0], new.plastic[fibre, 1] = plastic, equivalent
        stress = young * (strain - plastic)
        largest = max(largest, where(area > 0, abs(stress), 0.0))
        for i in range(3):
            work.resultant[i] += area * stress * lever[i]
            for j in range(3):
                work.moduli[i, j] += area * modulus * lever[i] * lever[j]
    new.von_mises = largest
    for i in range(3, 6):
        work.moduli[i, i] = beam.rigidity[i - 3]
        work.resultant[i] = beam.rigidity[i - 3] * work.strain[i]


@kernel
def _local_forces(beam: Record, old: Record, new: Record, work: Record) -> None:
    for i in range(6):
        work.strain[i] = 0.0
        for k in range(12):
            work.strain[i] += beam.strain_of[i, k] * work.deformation[k]
    _respond(beam, old, new, work)
    for k in range(12):
        work.force[k] = 0.0
        for i in range(6):
            work.force[k] += beam.length * beam.strain_of[i, k] * work.resultant[i]


@kernel
def _local_stiffness(beam: Record, work: Record) -> None:
    for k in range(12):
        for m in range(12):
            work.stiffness[k, m] = 0.0
        for j in range(6):
            factor = 0.0
            for i in range(6):
                factor += beam.length * beam.strain_of[i, k] * work.moduli[i, j]
            for m in range(12):
                work.stiffness[k, m] += factor * beam.strain_of[j, m]


@kernel
def _follow(beam: Record, work: Record) -> Frame:
    """The moving frame. Fills the positions, the translations within it, and its spin G."""
    move = plus(row(work.move, 1), -1.0, row(work.move, 0))
    chord = plus(move, beam.length, row(beam.frame, 0))
    length, axis = math.sqrt(dot(chord, chord)), unit(chord)
    for node in range(2):
        q = work.turn[node]
        put(work.up[node], 0, rotated((q[0], q[1], q[2], q[3]), row(beam.frame, 2)))
    total = plus(row(work.up, 0), 1.0, row(work.up, 1))
    sideways = unit(cross(total, axis))
    frame = (axis, sideways, cross(axis, sideways))

    lean, _, height = to_local(frame, total)
    for node in range(2):
        i, sign = 6 * node, 2.0 * node - 1
        up = to_local(frame, row(work.up, node))
        put(work.up[node], 0, up)
        work.position[node, 0] = sign * length / 2
        work.deformation[i] = sign * (length - beam.length) / 2
        work.spin[1, i + 2], work.spin[2, i + 1] = -sign / length, sign / length
        work.spin[0, i + 1] = sign * lean / (height * length)
        work.spin[0, i + 3], work.spin[0, i + 5] = up[2] / height, -up[0] / height
    return frame


@kernel
def _subtract_spin_change(unbalance: Vector, work: Record) -> None:
    """The part of the tangent that comes from G changing with the length and the nodes' `up`."""
    g, matrix = work.spin, work.stiffness
    length, height = 2 * work.position[1, 0], work.up[0, 2] + work.up[1, 2]
    for i in (1, 2, 7, 8):
        change = dot((g[0, i], g[1, i], g[2, i]), unbalance) / length
        matrix[i, 6] += change
        matrix[i, 0] -= change
    torque = unbalance[0] / height
    for node in range(2):
        for axis in range(3):
            j = 6 * node + 3 + axis
            lean, _, rise = cross(corotation.AXES[axis], row(work.up, node))
            for i in range(12):
                matrix[i, j] += torque * g[0, i] * rise
            matrix[1, j] += torque * lean / length
            matrix[7, j] -= torque * lean / length
            matrix[6 * node + 3, j] -= torque * rise
            matrix[6 * node + 5, j] += torque * lean


@kernel
def evaluate_beams(
    chosen: Indices,
    beams: Record,
    slots: Indices,
    old: Record,
    new: Record,
    displacement: Floats,
    quaternions: Floats,
    large: bool,
    scratch: Record,
    forces: Record,
    tangents: Record,
) -> None:
    """Fill the chosen batches' forces; and a tangent for each, unless that array is empty."""
    work = across_lanes(scratch[0])
    for place, batch in enumerate(chosen):
        corotation.gather(beams[batch], displacement, quaternions, scratch[0])
        beam = across_lanes(beams[batch])
        frame = _follow(beam, work) if large else corotation.initial_frame(beam)
        corotation.find_deformation(beam, large, frame, work)
        _local_forces(beam, across_lanes(old[slots[batch]]), across_lanes(new[batch]), work)
        unbalance = corotation.store_force(large, frame, work, across_lanes(forces[batch]).values)
        if len(tangents):
            _local_stiffness(beam, work)
            if large:
                corotation.project_rows(work)
                _subtract_spin_change(unbalance, work)
            corotation.store_stiffness(large, frame, work, across_lanes(tangents[place]).values)
