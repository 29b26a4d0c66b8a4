"""The speed figures that need no other solver. Each is a whole process with a warm cache."""

import argparse
import math
import statistics
import sys
import tempfile
from pathlib import Path

from benchmark_tools import DATA, REFERENCES, fepipe, measure, warm_up, with_mesh

_RULE_PATCHES = ("belt-top", "belt-bottom", "web-frame-midspan", "stringer-midspan")


def positions(case: Path, options: argparse.Namespace) -> None:
    """The rule's four positions on two cores, and then a plain run, which screens too."""
    four = [word for name in _RULE_PATCHES for word in ("--patch", name)]
    for label, words in (("four positions", four), ("plain run", [])):
        cost, result = fepipe(["run", case, *words], 2, options.repeats)
        capacities = {patch["name"]: patch["capacity_mpa"] for patch in result["patches"]}
        print(f"{label}: {cost}; {capacities}", flush=True)


def scaling(case: Path, options: argparse.Namespace) -> None:
    """The case's first patch on a uniform mesh, and on one with --factor times the elements."""
    from fepipe.case import read_case

    read, costs = read_case(case), []
    for size in (read.mesh.size_mm, read.mesh.size_mm / math.sqrt(options.factor)):
        with tempfile.TemporaryDirectory() as scratch:
            copy = with_mesh(case, Path(scratch, "case.toml"), size_mm=size, coarse_size_mm=size)
            cost, result = fepipe(["run", copy, "--patch", read.patch[0].name], 1, options.repeats)
        (patch,) = result["patches"]
        print(f"{size:.1f} mm: {patch['elements']} elements, {cost}; {patch['solver']}", flush=True)
        costs.append((patch["elements"], cost.seconds, cost.megabytes))
    ratios = (fine / coarse for coarse, fine in zip(*costs, strict=True))
    print("{:.1f} times the elements, {:.1f} the time and {:.1f} the memory".format(*ratios))


def cores(case: Path, options: argparse.Namespace) -> None:
    """A sweep of the whole grid on one core and on two."""
    words = ["sweep", case, "--grid", "--step-m", options.step_m or 1.0]
    (one, first), (two, second) = (fepipe(words, count, options.repeats) for count in (1, 2))
    pairs = zip(first["patches"], second["patches"], strict=True)
    difference = max(abs(_utilisation(a) / _utilisation(b) - 1) for a, b in pairs)
    print(f"{len(first['patches'])} runs; one core: {one}; two cores: {two}")
    print(f"ratio {one.elapsed / two.elapsed:.2f}; capacities differ by {difference:.1e} at most")


def search(case: Path, options: argparse.Namespace) -> None:
    """The exhaustive grid, the sweep's search, and a plain run, on two cores."""
    step = ["--step-m", options.step_m] if options.step_m else []
    commands = {
        "grid": ["sweep", case, "--grid", *step],
        "search": ["sweep", case, *step],
        "plain run": ["run", case],
    }
    highest = None
    for label, words in commands.items():
        cost, result = fepipe(words, 2)
        worst = max(result["patches"], key=_utilisation)
        highest = highest or _utilisation(worst)
        print(
            f"{label}: {len(result['patches'])} runs, {cost}; use {_utilisation(worst):.4f} "
            f"({100 * (_utilisation(worst) / highest - 1):+.2f} % from the grid) at "
            f"x = {worst['x_m']:.3f} m, z = {worst['z_m']:.3f} m, {worst['governing_member']}",
            flush=True,
        )


def startup(case: Path, options: argparse.Namespace) -> None:
    """How soon --help and check answer."""
    for words, sign in ((["--help"], "usage:"), (["check", case], "Verdict")):
        command = [sys.executable, "-m", "fepipe", *words]
        runs = [measure(command, case.parent, 1) for _ in range(5 * options.repeats)]
        if sign not in runs[0][1]:
            sys.exit(runs[0][1])
        print(f"fepipe {words[0]}: {statistics.median(cost.seconds for cost, _ in runs):.3f} s")


def _utilisation(patch: dict) -> float:
    if patch["capacity_mpa"] is None:
        sys.exit(f"{patch['name']} has no capacity: {patch['reason']}")
    return patch["required_mpa"] / patch["capacity_mpa"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    figures = parser.add_subparsers(required=True)
    for figure, case in (
        (positions, REFERENCES / "g1.toml"),
        (scaling, REFERENCES / "g1-timing.toml"),
        (cores, DATA / "weakened.toml"),
        (search, DATA / "weakened.toml"),
        (startup, REFERENCES / "g1.toml"),
    ):
        command = figures.add_parser(figure.__name__, help=figure.__doc__)
        command.add_argument(
            "case", nargs="?", type=Path, default=case, help=f"default: {case.name}"
        )
        if figure is not search:
            command.add_argument("--repeats", type=int, default=1)
        if figure in (cores, search):
            command.add_argument("--step-m", type=float)
        if figure is scaling:
            command.add_argument("--factor", type=float, default=10.0)
        command.set_defaults(figure=figure)
    options = parser.parse_args()
    warm_up()
    options.figure(options.case.resolve(), options)


if __name__ == "__main__":
    main()
