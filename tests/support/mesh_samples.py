"""The two small meshes of the fixtures, read with changes."""

from pathlib import Path

import numpy as np

from fepipe.mesh_files.reader import read_mesh

MESHES = Path(__file__).parents[1] / "fixtures" / "meshes"


def changed(name, folder, *changes):
    """Write a sample with each (old, new) replaced, and return its path."""
    text = (MESHES / name).read_text()
    for old, new in changes:
        assert old in text, old
        text = text.replace(old, new)
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def read_changed(name, folder, *changes):
    return read_mesh(changed(name, folder, *changes), "mm")


def numbers(mesh, rows):
    return mesh.node_numbers.values[rows].tolist()


def point(mesh, number):
    return mesh.coordinates[list(mesh.node_numbers.values).index(number)]


def held(mesh):
    """The fixed freedoms as digits, by the node's number."""
    rows = zip(mesh.node_numbers.values.tolist(), mesh.supports.fixed, strict=True)
    return {n: "".join(str(i + 1) for i in np.flatnonzero(x)) for n, x in rows if x.any()}


def boxes(mesh, row=0):
    """The least and greatest coordinates of each rectangle of a beam, at its first end."""
    beams = mesh.beams
    start, end = mesh.coordinates[beams.nodes[row]] + beams.offsets[row]
    up = beams.up[row]
    side = np.cross(up, (end - start) / np.linalg.norm(end - start))
    rectangles = beams.sections[beams.section[row]].rectangles
    corners = [[start + a * side + c * up, start + b * side + d * up] for a, b, c, d in rectangles]
    return sorted((np.sort(corners, axis=1).reshape(-1, 6).round(6) + 0.0).tolist())
