"""A case file that may have faults, so that its sound values can still be compared."""

from collections.abc import Iterable, Iterator
from typing import Any

from fepipe.case.problems import Key


class Draft:
    def __init__(self, data: dict[str, Any], faulty: Iterable[Key] = ()) -> None:
        self._data = data
        self._faulty = {key[:length] for key in faulty for length in range(1, len(key) + 1)}

    def written(self, *key: str | int) -> Any:
        """The value as it stands in the file, or None."""
        value: Any = self._data
        for part in key:
            if isinstance(value, dict):
                value = value.get(part)
            elif isinstance(value, list) and isinstance(part, int) and part < len(value):
                value = value[part]
            else:
                return None
        return value

    def sound(self, *key: str | int) -> Any:
        """The value, or None if it is absent or has a fault anywhere inside it."""
        return None if key in self._faulty else self.written(*key)

    def walk(self) -> Iterator[tuple[Key, Any]]:
        """Each key of each table, with its value as written."""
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
        """The keys of a list's entries, unless the list as a whole was refused."""
        value = self.written(*key)
        if not isinstance(value, list):
            return []
        keys: list[Key] = [(*key, index) for index in range(len(value))]
        refused = key in self._faulty and self._faulty.isdisjoint(keys)
        return [] if refused else keys
