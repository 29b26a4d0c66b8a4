"""Linear elastic shell benchmarks."""

from typing import Any

import numpy as np

from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.structure import Floats, Shells, Steel, Structure
from fepipe.verify.comparison import Comparison, worst_point
from fepipe.verify.plate_mesh import ALL, MIRROR_X, MIRROR_Y, UX, UY, UZ, PlateMesh

_MACNEAL = "MacNeal and Harder 1985"


def patch_tests() -> list[Comparison]:
    outer = [(0, 0), (0.24, 0), (0.24, 0.12), (0, 0.12)]
    x, y = np.array([*outer, (0.04, 0.02), (0.18, 0.03), (0.16, 0.08), (0.08, 0.08)]).T
    zero = np.zeros(8)
    quads = np.array([[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7], [4, 5, 6, 7]])
    fixed = np.repeat(np.arange(8) < 4, 6).reshape(8, 6)
    shells = Shells(quads, np.full(5, 0.001), np.zeros(5, np.int64))
    structure = Structure(np.column_stack([x, y, zero]), shells, (Steel(1e6, 0.25),), fixed, False)
    stretched = [x + y / 2, y + x / 2, zero, zero, zero, zero]
    bent = [zero, zero, (x * x + x * y + y * y) / 2, y + x / 2, -x - y / 2, zero]
    rows = []
    for name, field, direct, shear in (
        ("Membrane patch test", stretched, 4000 / 3, 400),
        ("Bending patch test", bent, 2 / 3, 0.2),
    ):
        exact = 1e-3 * np.column_stack(field)
        found, stress = _solve_inside(structure, exact)
        von_mises = np.full(5, np.sqrt(direct**2 + 3 * shear**2))
        rows += [
            worst_point(f"{name}, displacement", _MACNEAL, exact.ravel(), found.ravel(), 1e-8),
            worst_point(f"{name}, von Mises stress", _MACNEAL, von_mises, stress, 1e-8),
        ]
    return rows


def _solve_inside(structure: Structure, prescribed: Floats) -> tuple[Floats, Floats]:
    """Return the displacements and stresses when the supports move as prescribed."""
    with PreparedStructure(structure) as prepared:
        assembly = prepared.assembly
        at = assembly.undeformed.moved(prescribed * structure.fixed)
        at = at.moved(prepared.linear(-assembly.internal_force(at).reshape(-1, 6)))
        assembly.internal_force(at)
        assembly.commit()
        return at.displacement, assembly.shell_fields().von_mises


def _tip_deflection(sheet: PlateMesh, direction: int) -> float:
    """Return the deflection at the tip of a cantilever under a unit force."""
    sheet.hold(sheet.node[0], *ALL)
    sheet.load_edge(sheet.node[-1], direction, 1.0)
    return float(sheet.linear_displacement()[sheet.node[-1], direction].mean())


def straight_cantilever() -> list[Comparison]:
    return [
        Comparison(
            f"Straight cantilever, {name}, 6 x 1",
            _MACNEAL,
            reference,
            _tip_deflection(PlateMesh.rectangle((6, 0.2), (6, 1), 0.1, Steel(1e7, 0.3)), direction),
            0.02,
        )
        for name, direction, reference in (("in plane", UY, 0.1081), ("out of plane", UZ, 0.4321))
    ]


def twisted_beam() -> list[Comparison]:
    def shape(s: Floats, t: Floats) -> tuple[Floats, Floats, Floats]:
        across, angle = 1.1 * (t - 0.5), s * np.pi / 2
        return 12 * s, across * np.cos(angle), across * np.sin(angle)

    return [
        Comparison(
            f"Twisted beam, force {name} the tip, 12 x 2",
            _MACNEAL,
            reference,
            _tip_deflection(PlateMesh(shape, (12, 2), 0.32, Steel(29e6, 0.22)), direction),
            0.02,
        )
        for name, direction, reference in (("along", UZ, 5.424e-3), ("normal to", UY, 1.754e-3))
    ]


def scordelis_lo_roof() -> list[Comparison]:
    edge = np.radians(40)
    sheet = PlateMesh(
        lambda s, t: (25 * s, 25 * np.sin(edge * t), 25 * np.cos(edge * t)),
        (16, 16),
        0.25,
        Steel(4.32e8, 0.0),
    )
    sheet.hold(sheet.node[0], *MIRROR_X)
    sheet.hold(sheet.node[:, 0], *MIRROR_Y)
    sheet.hold(sheet.node[-1], UY, UZ)
    sheet.load_surface(UZ, -90)
    sag = -sheet.linear_displacement()[sheet.node[0, -1], UZ]
    return [Comparison("Scordelis-Lo roof, 16 x 16", _MACNEAL, 0.3024, sag, 0.02)]


def hemisphere() -> list[Comparison]:
    def shape(s: Floats, t: Floats) -> tuple[Floats, Floats, Floats]:
        around, up = s * np.pi / 2, t * np.radians(72)
        return 10 * np.cos(up) * np.cos(around), 10 * np.cos(up) * np.sin(around), 10 * np.sin(up)

    sheet = PlateMesh(shape, (16, 16), 0.04, Steel(6.825e7, 0.3))
    sheet.hold(sheet.node[0], *MIRROR_Y)
    sheet.hold(sheet.node[-1], *MIRROR_X)
    sheet.hold(sheet.node[8, 0], UZ)
    sheet.load[sheet.node[0, 0], UX], sheet.load[sheet.node[-1, 0], UY] = 1, -1
    outward = sheet.linear_displacement()[sheet.node[0, 0], UX]
    return [Comparison("Hemisphere with a hole, 16 x 16", _MACNEAL, 0.094, outward, 0.02)]


def z_section() -> list[Comparison]:
    def shape(s: Floats, t: Floats) -> tuple[Floats, Floats, Floats]:
        corners = [0, 1 / 3, 2 / 3, 1]
        return 10 * s, np.interp(t, corners, [-1, -1, 1, 1]), np.interp(t, corners, [-1, 0, 0, 1])

    young = 210e3  # MPa, with m and MN
    sheet = PlateMesh(shape, (32, 12), 0.1, Steel(young, 0.3))
    sheet.hold(sheet.node[0], UX, UY, UZ)
    sheet.load_edge(sheet.node[-1, :5], UZ, -0.6)
    sheet.load_edge(sheet.node[-1, 8:], UZ, 0.6)
    before, after = sheet.linear_displacement()[sheet.node[[7, 9], -1], UX]
    stress = young * (after - before) / (2 * 10 / 32)  # uniaxial, at a free edge
    return [Comparison("Z-section in torsion, MPa, 32 x 12", "NAFEMS LE5", -108, stress, 0.03)]


def clamped_plate() -> list[Comparison]:
    """Compare a thin square plate under pressure with another element in another program."""
    import skfem
    from skfem.helpers import dd, ddot, trace

    poisson, thickness = 0.3, 0.002

    def bending(u: Any, v: Any, _: Any) -> Any:
        return (1 - poisson) * ddot(dd(u), dd(v)) + poisson * trace(dd(u)) * trace(dd(v))

    basis = skfem.Basis(skfem.MeshTri.init_symmetric().refined(3), skfem.ElementTriArgyris())
    upright = basis.get_dofs(lambda x: np.isin(x[0], (0, 1))).drop("u_xx")
    level = basis.get_dofs(lambda x: np.isin(x[1], (0, 1))).drop("u_yy")
    system = skfem.condense(
        skfem.BilinearForm(bending).assemble(basis),
        skfem.LinearForm(lambda v, _: 1.0 * v).assemble(basis),
        D=np.union1d(upright.all(), level.all()),
    )
    reference = float((basis.probes(np.full((2, 1), 0.5)) @ skfem.solve(*system))[0])

    unit_rigidity = Steel(12 * (1 - poisson**2) / thickness**3, poisson)
    sheet = PlateMesh.rectangle((0.5, 0.5), (16, 16), thickness, unit_rigidity)
    sheet.hold(sheet.node[0], *MIRROR_X)
    sheet.hold(sheet.node[:, 0], *MIRROR_Y)
    sheet.hold(np.append(sheet.node[-1], sheet.node[:, -1]), *ALL)
    sheet.load_surface(UZ, 1.0)
    centre = sheet.linear_displacement()[0, UZ]
    return [Comparison("Clamped plate, 16 x 16", "scikit-fem, Argyris", reference, centre, 0.02)]
