"""Checks between values that several kinds of file share."""

from collections.abc import Callable, Iterator

from fepipe.inputs.problems import Key, Problem, dotted
from fepipe.inputs.spelling import show
from fepipe.inputs.unvalidated import Unvalidated
from fepipe.inputs.values import title


def repeated_names(draft: Unvalidated, table: str, same: Callable[[str], str]) -> Iterator[Problem]:
    """Yield a problem for each table that repeats a name. `same` makes names comparable."""
    first_use: dict[str, Key] = {}
    for key in draft.tables(table):
        name = draft.sound(*key, "name")
        if name is not None and (first := first_use.setdefault(same(title(name)), key)) != key:
            yield Problem(
                (*key, "name"), f"{show(name)} is already the name of {dotted(first)}. Rename one."
            )


def upside_down(draft: Unvalidated, key: Key) -> Iterator[Problem]:
    if (band := draft.sound(*key)) and band[0] >= band[1]:
        yield Problem(key, "the bottom is not below the top. Write [bottom, top].")


def needed_as_built(draft: Unvalidated, scantlings: Key, key: Key, what: str) -> Iterator[Problem]:
    if draft.says(scantlings, "as-built") and draft.is_table(*key[:-1]) and not draft.has(*key):
        yield Problem(key, f"is missing, and as-built scantlings need it. Add {what}.")


def idle_when_net(draft: Unvalidated, scantlings: Key, key: Key) -> Iterator[Problem]:
    if draft.says(scantlings, "net") and draft.sound(*key) is not None:
        yield Problem(
            key, 'has no effect on net scantlings. Remove it, or write scantlings = "as-built".'
        )
