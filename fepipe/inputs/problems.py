"""One fault in a case file, and the schema's findings put into plain words."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, get_args

from pydantic import ValidationError

from fepipe.errors import InputError
from fepipe.inputs.spelling import nearest, printable, show
from fepipe.inputs.table import Table

Key = tuple[str | int, ...]

_MOST_PROBLEMS_LISTED = 50
# Finding the right key is slow, and what comes after this many is only counted.
_MOST_PROBLEMS_EXPLAINED = 2 * _MOST_PROBLEMS_LISTED
_MOST_HOMES_LISTED = 3


class Problem(NamedTuple):
    key: Key
    message: str

    def __str__(self) -> str:
        return f"{dotted(self.key)}: {self.message}"


def dotted(key: Key) -> str:
    """Write a key such as `patch[2].x_m`. Entries count from 1, as a reader counts them."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{printable(part)}" for part in key)
    return "".join(parts).removeprefix(".")


def summary(problems: Sequence[Problem | str], subject: str) -> str:
    """List several problems, one to a line, under a heading that names their subject."""
    lines = [f"{subject} has {len(problems)} problems:"]
    lines += [f"  {problem}" for problem in problems[:_MOST_PROBLEMS_LISTED]]
    if len(problems) > _MOST_PROBLEMS_LISTED:
        lines.append(f"  and {len(problems) - _MOST_PROBLEMS_LISTED} more.")
    return "\n".join(lines)


def refusal(problems: Sequence[Problem | str], subject: str = "") -> InputError:
    """Return the error for some problems. With no subject, the caller has to add one."""
    if len(problems) > 1:
        return InputError(summary(problems, subject).lstrip())
    return InputError(f"{subject}: {problems[0]}" if subject else str(problems[0]))


def schema_problems(error: ValidationError, root: type[Table]) -> Iterator[Problem]:
    for count, finding in enumerate(error.errors(include_url=False)):
        key = finding["loc"]
        match finding["type"]:
            case "value_error":
                yield Problem(key, str(finding["ctx"]["error"]))
            case "missing" | "extra_forbidden" if count > _MOST_PROBLEMS_EXPLAINED:
                yield Problem(key, f"{finding['msg']}.")
            case "missing":
                yield Problem(key, _missing(key, root))
            case "extra_forbidden":
                yield Problem(key, _unknown(key, root))
            case "model_type":
                header = ".".join(part for part in key if isinstance(part, str))
                brackets = f"[[{header}]]" if isinstance(key[-1], int) else f"[{header}]"
                given = show(finding["input"])
                yield Problem(key, f"is {given}, not a table. Put its keys under {brackets}.")
            case "default_factory_not_called":
                pass  # follows from another finding
            case _:
                yield Problem(key, f"{finding['msg']}.")


def _missing(key: Key, root: type[Table]) -> str:
    field = _table_at(key[:-1], root).model_fields[str(key[-1])]
    inner = _table_in(field.annotation)
    if inner is None:
        return f"is missing. Add it: {field.description}."
    needed = ", ".join(name for name, each in inner.model_fields.items() if each.is_required())
    if not needed:
        return (
            f"is missing. Add the table [{dotted(key)}]. It takes {', '.join(inner.model_fields)}."
        )
    return f"is missing. Add the table [{dotted(key)}], with {needed}."


def _unknown(key: Key, root: type[Table]) -> str:
    name = str(key[-1])
    own_table = _table_at(key[:-1], root)
    known, advice = own_table.model_fields, f" {own_table.if_no_key}".rstrip()
    stem = name.rpartition("_")[0]
    if name.endswith(("_m", "_mm")) and (own := {f"{stem}_m", f"{stem}_mm"} & known.keys()):
        key_here = min(own)
        unit = key_here.rpartition("_")[2]
        return f"is not a known key. Did you mean {key_here}? Its value is in {unit}."
    homes = [home for home, table in _tables(root, ()) if name in table.model_fields]
    here = tuple(part for part in key[:-1] if isinstance(part, str))
    if here[:1] not in homes and any(_are_other_parts(here, home) for home in homes):
        takes = f"The table takes {', '.join(known)}."
        return f"is not supported in this table. Remove it. {takes}{advice}"
    if homes and not (len(homes) > _MOST_HOMES_LISTED and nearest(name, known)):
        homes = homes[:_MOST_HOMES_LISTED]
        table_names = (
            f"in [{dotted(home)}]" if home else "above the first table" for home in homes
        )
        return f"is not a key of this table. It belongs {' or '.join(table_names)}."
    match = nearest(name, known)
    if match is None:
        return f"is not a known key. Remove it, or use one of {', '.join(known)}.{advice}"
    return f"is not a known key. Did you mean {match}?"


def _are_other_parts(first: Key, second: Key) -> bool:
    """Say whether two tables are of parts so unlike that a key cannot move between them."""
    return min(len(first), len(second)) > 1 and first[0] == second[0]


def _table_in(annotation: Any) -> type[Table] | None:
    """Return the table behind `T`, `T | None` or `tuple[T, ...]`."""
    for candidate in (annotation, *get_args(annotation)):
        if isinstance(candidate, type) and issubclass(candidate, Table):
            return candidate
    return None


def _tables(table: type[Table], key: Key) -> Iterator[tuple[Key, type[Table]]]:
    yield key, table
    for name, field in table.model_fields.items():
        if inner := _table_in(field.annotation):
            yield from _tables(inner, (*key, name))


def _table_at(key: Key, root: type[Table]) -> type[Table]:
    return dict(_tables(root, ()))[tuple(part for part in key if isinstance(part, str))]
