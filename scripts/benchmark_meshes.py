"""Measure the CPU time and the memory that reading and surveying a large mesh takes. Needs Linux.

The mesh is a stiffened plate, with a tenth of its elements as offset beams. Nastran's nodes are in
large fields. Each format is read in a process of its own.
"""

import argparse
import math
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from fepipe.mesh_files.reader import read_mesh
from fepipe.mesh_files.survey import survey

SIZE_MM, BEAM_EVERY = 50.0, 9


def nodes(side: int) -> Iterator[tuple[int, float, float, float]]:
    for index in range((side + 1) ** 2):
        row, column = divmod(index, side + 1)
        yield index + 1, column * SIZE_MM, 900 * math.sin(column / 200), row * SIZE_MM


def shells(side: int) -> Iterator[tuple[int, ...]]:
    for index in range(side**2):
        first = index + index // side + 1
        yield index + 1, first, first + 1, first + side + 2, first + side + 1


def beams(side: int) -> Iterator[tuple[int, ...]]:
    for number, first, *_, last in shells(side):
        if (number - 1) % side % BEAM_EVERY == 0:
            yield side**2 + number, first, last


def nastran(side: int) -> Iterator[str]:
    yield from (
        "BEGIN BULK",
        "MAT1,1,206000.,,.3",
        "PSHELL,1,1,12.,1",
        "PBEAML,2,1,,BAR\n,10.,120.",
    )
    for number, x, y, z in nodes(side):
        yield f"GRID*   {number:16}{'':16}{x:16.8E}{y:16.8E}\n*       {z:16.8E}"
    for number, *corners in shells(side):
        yield "CQUAD4  " + "".join(f"{each:8}" for each in (number, 1, *corners))
    for number, first, last in beams(side):
        yield f"CBEAM,{number},2,{first},{last},0.,1.,0.\n,,,0.,60.,0.,0.,60.,0."
    yield "ENDDATA"


def abaqus(side: int) -> Iterator[str]:
    for keyword, rows in (
        ("*NODE", nodes),
        ("*ELEMENT, TYPE=S4R, ELSET=PLATE", shells),
        ("*ELEMENT, TYPE=B31, ELSET=BARS", beams),
    ):
        yield keyword
        yield from (", ".join(f"{value:.9g}" for value in row) for row in rows(side))
    yield "*ELSET, ELSET=OUTER_SHELL"
    yield from (", ".join(map(str, range(n, n + 16))) for n in range(1, side**2 - 15, 16))
    yield "*MATERIAL, NAME=STEEL\n*ELASTIC\n206000., 0.3"
    yield "*SHELL SECTION, ELSET=PLATE, MATERIAL=STEEL\n12."
    yield "*BEAM SECTION, ELSET=BARS, MATERIAL=STEEL, SECTION=RECT\n10., 120.\n1., 0., 0."


def measure(path: Path) -> None:
    def spent(since: float) -> str:
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9
        return f"{time.process_time() - since:.1f} s, peak {peak:.2f} GB"

    mesh = read_mesh(path, "mm")
    count = len(mesh.shells.nodes) + len(mesh.beams.nodes)
    print(f"{path.name}: {count:,} elements in {path.stat().st_size / 1e6:.0f} MB")
    print(f"  read, with the start of Python: {spent(0)}")
    start = time.process_time()
    findings = sum(not item.ok for item in survey(mesh))
    print(f"  survey, with {findings} findings: {spent(start)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--elements", type=int, default=500_000)
    parser.add_argument("--file", type=Path, help="measure this mesh, which is in mm")
    options = parser.parse_args()
    if options.file:
        return measure(options.file)
    side = math.ceil(math.sqrt(options.elements / (1 + 1 / BEAM_EVERY)))
    with tempfile.TemporaryDirectory() as folder:
        for name, lines in (("plate.bdf", nastran), ("plate.inp", abaqus)):
            with (path := Path(folder, name)).open("w") as file:
                file.writelines(f"{line}\n" for line in lines(side))
            subprocess.run([sys.executable, __file__, "--file", str(path)], check=True)


if __name__ == "__main__":
    main()
