"""The only module that talks to gmsh."""

import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import Any

import numpy as np

from fepipe.errors import InputError, is_lack_of_memory
from fepipe.fem.structure import Floats, Indices
from fepipe.system_libraries import install_hint

_TRIANGLE, _QUADRANGLE = 2, 3  # gmsh's element types
_NO_LIMIT = 1e22
_SMOOTHING_PASSES = 5
_ONE_USER = threading.Lock()  # gmsh has one global state


@contextmanager
def gmsh_session() -> Iterator[Any]:
    """Provide gmsh, silent and on one thread. A session that the caller has open stays open."""
    try:
        import gmsh
    except OSError as error:
        if is_lack_of_memory(error):
            raise MemoryError(f"gmsh does not fit in the address space: {error}") from error
        raise InputError(f"gmsh cannot be loaded: {error}. {install_hint()}") from error

    with _ONE_USER:
        ours = not gmsh.isInitialized()
        if ours:
            with _keeping_sigpipe():
                gmsh.initialize(readConfigFiles=False, interruptible=False)
        options = {
            "General.Terminal": 0,
            "General.NumThreads": 1,  # more are not deterministic
            "Geometry.AutoCoherence": 0,  # the faces overlap, and must stay apart
            "Mesh.ElementOrder": 1,
            "Mesh.MeshSizeExtendFromBoundary": 1,
            "Mesh.MeshSizeFactor": 1,
            "Mesh.MeshSizeMax": _NO_LIMIT,
            "Mesh.MeshSizeMin": 0,
            "Mesh.RecombinationAlgorithm": 1,  # Blossom
            "Mesh.Smoothing": 0,
            "Mesh.SubdivisionAlgorithm": 0,
        }
        earlier = {name: gmsh.option.getNumber(name) for name in options}
        current = gmsh.model.getCurrent()
        try:
            for name, value in options.items():
                gmsh.option.setNumber(name, value)
            yield gmsh
        finally:
            if ours:
                gmsh.finalize()
            else:
                gmsh.model.setCurrent(current)
                for name, value in earlier.items():
                    gmsh.option.setNumber(name, value)


@contextmanager
def _keeping_sigpipe() -> Iterator[None]:
    """Restore SIGPIPE after gmsh resets it, or a closed pipe would kill the process silently."""
    number = getattr(signal, "SIGPIPE", None)
    in_main = threading.current_thread() is threading.main_thread()
    handler = signal.getsignal(number) if number is not None and in_main else None
    try:
        yield
    finally:
        if number is not None and handler is not None:
            signal.signal(number, handler)


def transfinite_grids(
    gmsh: Any, faces: Sequence[tuple[Floats, Sequence[int]]]
) -> list[tuple[Floats, Indices]]:
    """Mesh plane faces, each given by its anticlockwise ring of nodes and its four corners in it.

    Returns each face's inner nodes (n, 2), and quadrilaterals that number the ring first.
    """
    gmsh.model.add("fepipe blocks")
    try:
        made = [_add_face(gmsh.model.geo, ring, corners) for ring, corners in faces]
        gmsh.model.geo.synchronize()
        gmsh.model.mesh.generate(2)
        return _read_faces(gmsh.model, made)
    finally:
        gmsh.model.remove()


def unstructured_quads(
    gmsh: Any, loops: Sequence[Floats], algorithm: int, size: float
) -> tuple[Floats, Indices]:
    """Mesh a plane face inside its first loop of nodes, anticlockwise, and outside the others.

    Returns all the nodes, those of the loops first, and elements of which a few may be triangles.
    """
    gmsh.model.add("fepipe face")
    try:
        gmsh.option.setNumber("Mesh.MeshSizeMax", size)
        gmsh.option.setNumber("Mesh.Smoothing", _SMOOTHING_PASSES)
        geo = gmsh.model.geo
        curves, points = zip(*(_add_loop(geo, loop) for loop in loops), strict=True)
        surface = geo.addPlaneSurface(list(curves))
        geo.mesh.setAlgorithm(2, surface, algorithm)
        geo.mesh.setRecombine(2, surface)
        geo.synchronize()
        gmsh.model.mesh.generate(2)
        ((inner, quads),) = _read_faces(gmsh.model, [(surface, list(chain(*points)))])
        return np.vstack([*loops, inner]), quads
    finally:
        gmsh.option.setNumber("Mesh.MeshSizeMax", _NO_LIMIT)
        gmsh.option.setNumber("Mesh.Smoothing", 0)
        gmsh.model.remove()


def _add_loop(geo: Any, ring: Floats) -> tuple[int, list[int]]:
    points = [geo.addPoint(u, v, 0.0) for u, v in ring.tolist()]
    lines = [geo.addLine(a, b) for a, b in zip(points, [*points[1:], points[0]], strict=True)]
    for line in lines:
        geo.mesh.setTransfiniteCurve(line, 2)
    return geo.addCurveLoop(lines), points


def _add_face(geo: Any, ring: Floats, corners: Sequence[int]) -> tuple[int, list[int]]:
    loop, points = _add_loop(geo, ring)
    surface = geo.addPlaneSurface([loop])
    geo.mesh.setTransfiniteSurface(surface, cornerTags=[points[corner] for corner in corners])
    geo.mesh.setRecombine(2, surface)
    return surface, points


def _read_faces(model: Any, faces: Sequence[tuple[int, list[int]]]) -> list[tuple[Floats, Indices]]:
    """Return the inner nodes and elements of faces, each given as its surface and its points."""
    points = [point for _, point in model.getEntities(0)]
    node_at = dict(zip(points, model.mesh.getNodes(0)[0].tolist(), strict=True))
    return [_read_face(model.mesh, surface, [node_at[p] for p in ring]) for surface, ring in faces]


def _read_face(mesh: Any, surface: int, ring: list[int]) -> tuple[Floats, Indices]:
    inner, coordinates, _ = mesh.getNodes(2, surface, returnParametricCoord=False)
    number = {tag: index for index, tag in enumerate(ring + inner.tolist())}
    fours, threes = (
        np.array(
            [number[tag] for tag in mesh.getElementsByType(kind, surface)[1].tolist()], np.int64
        )
        for kind in (_QUADRANGLE, _TRIANGLE)
    )
    quads = np.vstack([fours.reshape(-1, 4), threes.reshape(-1, 3)[:, [0, 1, 2, 2]]])
    return coordinates.reshape(-1, 3)[:, :2].copy(), quads
