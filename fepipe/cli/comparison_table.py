"""What `compare` prints on standard output."""

from fepipe.cli.console import Console
from fepipe.output.comparison import CheckState, Comparison, PositionState, Totals
from fepipe.rules.statements import title


def print_comparison(result: Comparison) -> None:
    console, a, b = Console(), result.a, result.b
    console.say(f"A: {a.name} ({a.path})\nB: {b.name} ({b.path})", "bold")
    if result.changes is None:
        console.say("A folder has no sound copy of its case, so the changes are not known.")
    elif not result.changes and all(_is_weighed(side.a, side.b) for side in result.sides):
        console.say("The two cases are the same.")
    console.table(
        ("Side", "A", "B"), ((each.name, _side(each.a), _side(each.b)) for each in result.sides)
    )
    console.table(("Changed", "A", "B"), ((_on(c, c.key), c.a, c.b) for c in result.changes or ()))
    first, second = _masses(a), _masses(b)
    console.table(
        ("Steel, t", "A", "B", "B - A"),
        (
            (name, *(f"{t:.2f}" for t in (old, new)), f"{new - old:+z.2f}")
            for name in (first | second if first and second else ())
            for old, new in [(first.get(name, 0.0), second.get(name, 0.0))]
        ),
    )
    if first and second and a.mass_scantlings != b.mass_scantlings:
        console.say(f"A is {a.mass_scantlings} and B is {b.mass_scantlings}.", "yellow")
    console.table(
        ("Check, utilisation", "A", "B"),
        ((_on(each, title(each.id)), _check(each.a), _check(each.b)) for each in result.checks),
    )
    console.table(
        ("Position, P_ult / allowable in MPa", "A", "B"),
        ((_on(each, each.name), _position(each.a), _position(each.b)) for each in result.patches),
    )
    if result.plot:
        console.say(f"Curves: {result.plot}")
    for letter, each in zip("AB", (a, b), strict=True):
        scope = "" if each.is_solved else ", by the closed-form checks alone"
        console.say(f"{letter}: {each.verdict.upper()}{scope}", "bold")


def _on(entry: object, text: str) -> str:
    side = getattr(entry, "side", None)
    return text if side is None else f"{side}: {text}"


def _is_weighed(*sides: Totals | None) -> bool:
    return all(side and side.mass_t for side in sides)


def _side(side: Totals | None) -> str:
    if side is None:
        return "absent"
    return f"{side.mass_t:.2f} t, {side.verdict}" if side.mass_t else side.verdict


def _masses(totals: Totals) -> dict[str, float]:
    groups = {name.replace("_", " "): t for name, t in (totals.mass_by_group_t or {}).items()}
    return {"all": totals.mass_t, **groups} if totals.mass_t else {}


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:.3f}"


def _check(state: CheckState | None) -> str | None:
    return f"{_number(state.utilisation)} {state.verdict}" if state else None


def _position(state: PositionState | None) -> str | None:
    if state is None:
        return None
    return f"{_number(state.capacity_mpa)} / {_number(state.allowable_mpa)} {state.verdict}"
