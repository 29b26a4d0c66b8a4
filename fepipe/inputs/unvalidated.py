"""An input file that may have faults, so that its sound values can still be compared."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from fepipe.inputs.problems import Key
from fepipe.inputs.spelling import skeleton
from fepipe.inputs.values import choose


class Unvalidated:
    def __init__(self, data: dict[str, Any], faulty: Iterable[Key] = ()) -> None:
        self._data = data
        self._refused = set(faulty)
        self._holding_a_fault = {start for key in self._refused for start in _starts(key)}

    def written(self, *key: str | int) -> Any:
        """Return the value as it stands in the file, or None."""
        value: Any = self._data
        for part in key:
            if isinstance(value, dict):
                value = value.get(part)
            elif isinstance(value, list) and isinstance(part, int) and part < len(value):
                value = value[part]
            else:
                return None
        return value

    def has(self, *key: str | int) -> bool:
        return self.written(*key) is not None

    def is_table(self, *key: str | int) -> bool:
        return isinstance(self.written(*key), dict)

    def sound(self, *key: str | int) -> Any:
        """Return the value, or None if it is absent, faulty, or inside what was refused."""
        is_sound = key not in self._holding_a_fault and self._refused.isdisjoint(_starts(key))
        return self.written(*key) if is_sound else None

    def choice(self, key: Key, options: Sequence[str]) -> Any:
        """Return the option that a sound value spells, or None."""
        value = self.sound(*key)
        return value and choose(value, options)

    def says(self, key: Key, option: str) -> bool:
        value = self.sound(*key)
        return value is not None and skeleton(value) == skeleton(option)

    def walk(self) -> Iterator[tuple[Key, Any]]:
        """Yield each key of each table, with its value as written."""
        tables: list[tuple[Key, dict[str, Any]]] = [((), self._data)]
        for home, table in tables:
            for name, value in table.items():
                yield (*home, name), value
                if isinstance(value, dict):
                    tables.append(((*home, name), value))
                elif isinstance(value, list):
                    inner = (((*home, name, index), each) for index, each in enumerate(value))
                    tables += [(key, each) for key, each in inner if isinstance(each, dict)]

    def entries(self, *key: str | int) -> list[Key]:
        """Return the keys of a list's entries, unless the list as a whole was refused."""
        value = self.written(*key)
        if not isinstance(value, list) or key in self._refused:
            return []
        return [(*key, index) for index in range(len(value))]

    def tables(self, *key: str | int) -> list[Key]:
        """Return the keys of those entries of a list that are tables."""
        return [entry for entry in self.entries(*key) if self.is_table(*entry)]


def _starts(key: Key) -> Iterator[Key]:
    return (key[:length] for length in range(1, len(key) + 1))
