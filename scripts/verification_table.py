"""Print the tables of docs/verification.md: benchmarks, then reference grillages."""

from fepipe.verify.catalogue import BENCHMARKS
from fepipe.verify.grillages import GRILLAGES
from fepipe.verify.plasticity import clamped_strip


def main() -> int:
    rows = [row for benchmark in BENCHMARKS for row in benchmark()]
    rows += [row for grillage in GRILLAGES.values() for row in grillage.compare()]
    print(
        "| Case | Source | Reference | fepipe | Error, % | Tolerance, % |"
    )
    print("|---|---|---|---|---|---|")
    for row in rows:
        print(
            f"| {row.name} | {row.source} | {row.reference:.5g} | {row.computed:.5g} "
            f"| {100 * row.error:+.2g} | {100 * row.tolerance:g} |"
        )
    for divisions in (16, 32, 64, 128):
        print(f"Clamped strip, {divisions}: {100 * clamped_strip(divisions)[0].error:+.2f} %")
    return 0 if all(row.met for row in rows) else 1


if __name__ == "__main__":
    raise SystemExit(main())
