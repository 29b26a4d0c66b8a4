"""Meshes and fields as compressed binary VTU, with a .pvd that ParaView plays as a series."""

from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np

from fepipe.results.position import Fields, FieldStep, PatchResult

STEPS_FOLDER = "steps"
_EVENLY_SPREAD_STEPS = 4


def write_fields(fields: Fields, result: PatchResult, folder: Path) -> None:
    """Write the last step as <patch>.vtu, chosen earlier ones under steps/, and <patch>.pvd."""
    stem = result.name
    if not fields.steps:
        write_vtu(fields, None, folder / f"{stem}.vtu")
        return
    document = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(document, "Collection")
    for index in chosen_steps([step.pressure_mpa for step in fields.steps], result):
        number = index + 1  # the point of the curve, whose origin is 0
        last = number == len(fields.steps)
        name = f"{stem}.vtu" if last else f"{STEPS_FOLDER}/{stem}.{number:03}.vtu"
        (folder / name).parent.mkdir(exist_ok=True)
        write_vtu(fields, fields.steps[index], folder / name)
        # Pressure may fall along the path, so it cannot serve as ParaView's time.
        ElementTree.SubElement(collection, "DataSet", timestep=str(number), file=name)
    ElementTree.indent(document)
    ElementTree.ElementTree(document).write(folder / f"{stem}.pvd", "utf-8", xml_declaration=True)


def chosen_steps(pressures_mpa: list[float], result: PatchResult) -> list[int]:
    """The steps worth their writing time: required pressure, capacity, peak, and a spread."""
    pressures = np.array(pressures_mpa)
    spread = np.linspace(-1, len(pressures) - 1, _EVENLY_SPREAD_STEPS + 1)[1:]
    peak = int(pressures.argmax())
    chosen = {peak, *(int(index) for index in np.ceil(spread))}
    for level in (result.required_mpa, result.capacity_mpa):
        if level is not None:
            chosen.add(int(np.abs(pressures[: peak + 1] - level).argmin()))
    return sorted(chosen)


def write_vtu(fields: Fields, step: FieldStep | None, path: Path) -> None:
    """The undeformed mesh with one step's fields, or with none."""
    at_nodes = {
        "fixed": fields.fixed.astype(np.uint8),
        "load_n_per_mpa": fields.load_n_per_mpa.astype(np.float32),
    }
    at_elements = {
        "thickness_mm": fields.thickness_mm.astype(np.float32),
        "part": fields.element_part.astype(np.int32),
    }
    if step is not None:
        at_nodes["displacement_mm"] = step.displacement_mm
        at_elements["von_mises_mpa"] = step.von_mises_mpa
        at_elements["plastic_strain"] = step.plastic_strain
        at_elements["mid_plastic_strain"] = step.mid_plastic_strain
        at_elements["pressure_mpa"] = np.full(len(fields.quads), step.pressure_mpa, np.float32)

    nodes = fields.quads.astype(np.int32)
    is_triangle = nodes[:, 2] == nodes[:, 3]
    kinds = [("quad", 4, ~is_triangle), ("triangle", 3, is_triangle)]
    blocks = [(kind, corners, mask) for kind, corners, mask in kinds if mask.any()]
    mesh = meshio.Mesh(
        fields.coordinates_mm.astype(np.float32),
        [(kind, nodes[mask, :corners]) for kind, corners, mask in blocks],
        point_data=at_nodes,
        cell_data={
            name: [values[mask] for _, _, mask in blocks] for name, values in at_elements.items()
        },
    )
    meshio.vtu.write(path, mesh, binary=True, compression="zlib")


def write_part_names(fields: Fields, path: Path) -> None:
    """The key to the `part` array, since VTU readers do not all take text."""
    lines = [f"{number}\t{name}\n" for number, name in enumerate(fields.part_names)]
    path.write_text("".join(lines), encoding="utf-8")
