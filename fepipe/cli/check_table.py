"""The closed-form checks on standard output."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from fepipe.cli.console import VERDICT_STYLE, Console
from fepipe.output.highest_class import class_lines
from fepipe.rules.polar.citations import cite
from fepipe.rules.result import Check, Eased, Remedy
from fepipe.rules.statements import title

if TYPE_CHECKING:
    from fepipe.case.profile_readings import ProfileReading
    from fepipe.planning.checked import CheckedLoadCase, CheckResult
    from fepipe.results.run import Loads, RunResult

_DIRECT = "Strength of web frames and stringers: use `fepipe run` (1.2.17)"


def print_check_result(result: CheckResult, *, working: bool) -> None:
    """Print the checks. The verdict and what qualifies it come last, where the eye lands."""
    console = Console()
    console.say(result.name, "bold")
    console.listing("Profiles, as read:", map(_reading, result.profiles))
    console.say(describe_mass(result))
    for load_case in result.bases:
        if load_case.name == result.polar_class:
            _print_polar_class(console, result, load_case, working)
        else:
            _print_other_load(console, load_case, working)
    console.listing("Ice classes:", class_lines(result.highest_classes))
    print_eased(console, result.eased)
    for load_case in result.bases:
        verdict = (
            f"Verdict of the closed-form checks in {load_case.name}: {load_case.verdict.upper()}"
        )
        if not load_case.covers_scantlings and load_case.verdict == "inconclusive":
            verdict += ". No formula here covers the side: use `fepipe run`."
        console.say(verdict, VERDICT_STYLE[load_case.verdict])


def _reading(profile: ProfileReading) -> str:
    names = " = ".join(dict.fromkeys((profile.written, profile.read_as, profile.plates)))
    return f"{names}: {profile.kind}, {profile.area_cm2:.2f} cm2"


def describe_mass(result: CheckResult | RunResult) -> str:
    groups = (f"{name.replace('_', ' ')} {t:.2f}" for name, t in result.mass_by_group_t.items())
    return f"Steel, {result.mass_scantlings}: {result.mass_t:.2f} t ({', '.join(groups)})."


def describe_load(name: str, loads: Loads) -> str:
    """Return one line for a load that has no factors."""
    return (
        f"{name}: {loads.required_mpa:.3f} MPa on {loads.width_m:.3f} x {loads.height_m:.3f} m, "
        f"{loads.force_mn:.3f} MN."
    )


def _print_polar_class(
    console: Console, result: CheckResult, load_case: CheckedLoadCase, working: bool
) -> None:
    if (loads := load_case.loads) is None:
        console.say(f"No part of this side needs ice strengthening in {load_case.name}.")
    else:
        console.say(
            f"Ice load {loads.force_mn:.3f} MN on {loads.width_m:.3f} x {loads.height_m:.3f} m, "
            f"Pavg {loads.average_pressure_mpa:.3f} MPa, AF {loads.area_factor:.2f}."
        )
    if working:
        _print_working(console, load_case.checks)
    print_checks(console, load_case.checks)
    console.listing(
        cite("Renew the shell below (1.2.11.4):", result.rules),
        (
            f"{each.renewal_mm:.2f} mm: {_some(each.members)}"
            for each in result.renewal
            if each.part == "plating"
        ),
    )
    direct = [cite(_DIRECT, result.rules)] if loads else []
    console.listing("Not checked:", [*direct, *map(str, load_case.not_checked)])


def _print_other_load(console: Console, load_case: CheckedLoadCase, working: bool) -> None:
    if load_case.loads is None:
        console.say(f"\nNo part of this side needs ice strengthening in {load_case.name}.")
        return
    console.say(f"\n{describe_load(load_case.name, load_case.loads)}", "bold")
    for value in load_case.loads.values:
        if value.clause:
            left = value.formula if working and value.formula else value.name
            console.say(f"  {left} = {f'{value.value:.5g} {value.unit}'.rstrip()} ({value.clause})")
    if working:
        _print_working(console, load_case.checks)
    print_checks(console, load_case.checks)
    console.listing(f"Not checked for {load_case.name}:", map(str, load_case.not_checked))


def print_checks(console: Console, checks: Sequence[Check]) -> None:
    """Print the table, and then what to do about each check that does not pass."""
    ids = [check.id for check in checks]

    def row(check: Check) -> tuple[str, ...]:
        subject = f" ({_some(check.members)})" if ids.count(check.id) > 1 and check.members else ""
        bound = "<= " if check.limit == "greatest" else ""
        return (
            title(check.id) + subject,
            check.clause,
            bound + (check.required_grade or _number(check.required)),
            check.provided_grade or _number(check.provided),
            check.unit,
            "-" if check.utilisation is None else f"{check.utilisation:.3f}",
            check.verdict,
        )

    console.table(
        ("Check", "Clause", "Required", "Provided", "Unit", "Use", "Verdict"),
        map(row, checks),
        numbers=("Required", "Provided", "Use"),
    )
    console.listing("Not passed:", (_advice(c) for c in checks if c.verdict != "pass"))


def print_eased(console: Console, eased: Iterable[Eased]) -> None:
    def amount(value: float | str | None, unit: str) -> str:
        return f"{value:g} {unit}".rstrip() if isinstance(value, int | float) else value or "none"

    console.listing(
        "RELAXED RULE VALUES, which prevent a pass:",
        (
            f"{each.key} = {amount(each.given, each.unit)}, built in "
            f"{amount(each.built_in, each.unit)}: {each.name} ({each.clause})"
            for each in eased
        ),
        "bold yellow",
    )


def _print_working(console: Console, checks: Sequence[Check]) -> None:
    for check in checks:
        console.say(_of(f"\n{title(check.id)} ({check.clause})", check.members), "bold")
        for value in check.values:
            size = f"{value.value:.5g} {value.unit}".rstrip()
            console.say(f"  {value.name} = {size} [{value.clause}, {value.standing}]")
        for step in check.working:
            console.say(f"  {step}")


def _advice(check: Check) -> str:
    parts = [_of(title(check.id), check.members[: check.members_not_passing]) + "."]
    if check.statement and check.required_grade is None:
        parts.append(check.statement.text)
    if check.remedy:
        parts.append(f"Passes with {_remedy(check.remedy)}.")
    elif check.verdict == "fail" and check.id.startswith("frame."):
        parts.append("No profile of this kind passes; shorten the span or the spacing.")
    return " ".join(parts)


def _remedy(remedy: Remedy) -> str:
    if isinstance(remedy.value, str):
        return f"grade {remedy.value}" if remedy.change == "grade" else remedy.value
    return f"{remedy.value:g} {remedy.unit}"


def _of(subject: str, members: Sequence[str]) -> str:
    return f"{subject}, {_some(members)}" if members else subject


def _some(members: Sequence[str]) -> str:
    return members[0] if len(members) == 1 else f"{members[0]} and {len(members) - 1} more"


def _number(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:.2f}" if value < 100 else f"{value:.1f}"
