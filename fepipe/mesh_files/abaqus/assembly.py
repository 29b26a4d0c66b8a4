"""The blocks of a file, sorted into the instances of its assembly."""

from dataclasses import dataclass, field

import numpy as np
from scipy.spatial.transform import Rotation

from fepipe.inputs.limits import LARGEST_MESH_BYTES, MOST_INSTANCE_KEYWORDS
from fepipe.mesh_files.abaqus.blocks import Block, padded, read_blocks
from fepipe.mesh_files.draft import NOT_READ, Remarks
from fepipe.mesh_files.numbering import KEYS_PER_INSTANCE
from fepipe.mesh_files.sources import Sources
from fepipe.mesh_files.systems import BASIC, System, unit


def _words(*lines: str) -> frozenset[str]:
    return frozenset(" ".join(lines).split())


SECTIONS = _words(
    "SHELLSECTION SHELLGENERALSECTION MEMBRANESECTION BEAMSECTION BEAMGENERALSECTION SOLIDSECTION"
)
_READ = SECTIONS | _words(
    "NODE ELEMENT SYSTEM NSET ELSET SURFACE MATERIAL TRANSFORM BOUNDARY",
    "MPC RIGIDBODY COUPLING KINEMATICCOUPLING",
)
# Keywords that belong to the last one of another kind.
_OWNERS = {
    "ELASTIC": "MATERIAL",
    "CENTROID": "BEAMGENERALSECTION",
    "KINEMATIC": "COUPLING",
    "DISTRIBUTING": "COUPLING",
}
_SILENT = _words("HEADING PREPRINT ASSEMBLY ENDASSEMBLY")
_IGNORED = _words(
    "DENSITY PLASTIC EXPANSION CONDUCTIVITY SPECIFICHEAT DAMPING RATEDEPENDENT CREEP",
    "CYCLICHARDENING DEFORMATIONPLASTICITY DAMAGEINITIATION DAMAGEEVOLUTION INELASTICHEATFRACTION",
    "MASS ROTARYINERTIA NONSTRUCTURALMASS AMPLITUDE TIMEPOINTS PHYSICALCONSTANTS RESTART",
    "ORIENTATION SECTIONCONTROLS HOURGLASSSTIFFNESS TRANSVERSESHEARSTIFFNESS SECTIONPOINTS",
    "SHEARCENTER INITIALCONDITIONS IMPERFECTION CONSTRAINTCONTROLS FILEFORMAT UNITSYSTEM",
    "TRANSVERSESHEAR DISTRIBUTION DISTRIBUTIONTABLE POTENTIAL SHEARFAILURE FILTER",
    "SURFACEINTERACTION SURFACEBEHAVIOR FRICTION CLOAD DLOAD DSLOAD SUBMODEL",
)
_STRUCTURE_IN_STEP = _words(
    "MODELCHANGE CONTACT CONTACTPAIR CHANGESOLIDSECTION EQUATION MPC TIE NODE ELEMENT FOUNDATION"
)


@dataclass
class Instance:
    """A part in its place. The first instance has no name, and holds what is in no part."""

    name: str
    first_key: int
    placement: System = BASIC
    blocks: list[Block] = field(default_factory=list)


def read_instances(sources: Sources, remarks: Remarks) -> list[Instance]:
    instances = {"": Instance("", 0)}
    unplaced: set[str] = set()
    parts: dict[str, list[Block]] = {}
    target = model = instances[""].blocks
    steps, in_step, size, count = 0, False, 0, 0
    for block in read_blocks(sources):
        keyword = block.keyword
        with block.blamed(sources):
            if keyword in ("STEP", "ENDSTEP"):
                in_step = keyword == "STEP"
                steps += in_step
                remarks.ignored["*STEP"] = steps
            elif in_step and keyword in _STRUCTURE_IN_STEP:
                raise ValueError(NOT_READ)
            elif keyword == "BOUNDARY" and steps > 1:
                remarks.counts["other_supports"] += 1
            elif in_step and keyword not in ("BOUNDARY", "NSET", "ELSET"):
                continue
            elif keyword == "PART":
                if block.need("NAME") in parts:
                    raise ValueError(f"there is already a part named {block.need('NAME')}.")
                target = parts[block.need("NAME")] = []
                unplaced.add(block.need("NAME"))
            elif keyword == "INSTANCE":
                instance = _instance(block, parts, instances)
                instances[instance.name], target = instance, instance.blocks
                count += 0 if block.need("PART") in unplaced else len(target) + 1
                unplaced.discard(block.need("PART"))
                size += sum(len(passage.text) for each in target for passage in each.data)
                if size > LARGEST_MESH_BYTES or count > MOST_INSTANCE_KEYWORDS:
                    raise ValueError("the instances are too many or too large. Export fewer parts.")
            elif keyword in ("ENDPART", "ENDINSTANCE"):
                target = model
            elif keyword in _OWNERS:
                if not target or target[-1].keyword != _OWNERS[keyword]:
                    raise ValueError("it does not follow the keyword that it belongs to.")
                target[-1].options.append(block)
            elif keyword in _READ:
                target.append(block)
            elif keyword in _IGNORED:
                remarks.ignored[block.title] += 1
            elif keyword not in _SILENT:
                raise ValueError(NOT_READ)
    if len(instances) > 1:
        remarks.counts["unplaced_parts"] = len(unplaced)
    else:  # without an assembly, each part stands where it is drawn
        for name, blocks in parts.items():
            instances[name] = Instance(name, len(instances) * KEYS_PER_INSTANCE, BASIC, blocks)
    return list(instances.values())


def _instance(
    block: Block, parts: dict[str, list[Block]], earlier: dict[str, Instance]
) -> Instance:
    block.allow("NAME PART")
    name, part = block.need("NAME"), block.need("PART")
    if part not in parts:
        raise ValueError(f"the part {part} is not defined.")
    if name in earlier:
        raise ValueError(f"there is already an instance named {name}.")
    lines = block.numbers()
    if lines and len(lines[0]) > 3:  # a rotation with no translation above it
        lines.insert(0, [])
    origin, axes = np.array(padded(lines[0] if lines else [], 3)), np.eye(3)
    if len(lines) > 1:  # it is moved first, and then turned about the line through two points
        *points, angle = padded(lines[1], 7)
        first, second = np.reshape(points, (2, 3))
        axes = Rotation.from_rotvec(unit(second - first) * angle, degrees=True).as_matrix().T
        origin = first + (origin - first) @ axes
    placement = System("R", origin, axes)
    return Instance(name, len(earlier) * KEYS_PER_INSTANCE, placement, list(parts[part]))
