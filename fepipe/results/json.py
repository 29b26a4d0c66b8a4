"""Frozen data to strict JSON and back, with the ids and arguments of its messages."""

import dataclasses
import functools
import json
import math
import operator
from collections.abc import Callable
from typing import Any, TypeVar

from fepipe.messages import Message

Record = TypeVar("Record")


def as_json(record: Any, *, with_messages: bool = False) -> str:
    """Return JSON in ASCII, so that a reader's default encoding does not matter."""
    messages: dict[str, Any] = {}
    plain = _plain(record, messages)
    if with_messages:
        # A person who opens a result should meet its verdict before the long lists.
        plain = dict(sorted(plain.items(), key=lambda item: isinstance(item[1], list | dict)))
        plain["messages"] = {text: _coded(each) for text, each in messages.items()}
    return json.dumps(plain, indent=1, allow_nan=False)


def from_plain(stored: dict[str, Any], kind: type[Record]) -> Record:
    """Return the record that parsed JSON holds, or raise pydantic's ValidationError."""
    from pydantic import TypeAdapter, ValidationError

    adapter = TypeAdapter(kind)
    try:
        record = adapter.validate_python(stored)
    except ValidationError as error:
        # Where a number cannot be absent, null stands for one that was not finite.
        for fault in error.errors():
            if fault["type"] != "float_type" or fault["input"] is not None:
                raise
            *home, key = fault["loc"]
            functools.reduce(operator.getitem, home, stored)[key] = math.nan  # type: ignore[arg-type, index]
        record = adapter.validate_python(stored)
    table = TypeAdapter(dict[str, _Coded]).validate_python(stored.get("messages", {}))
    messages = {text: each.message(text) for text, each in table.items()}
    restored: Record = map_text(record, lambda text: messages.get(text, text))
    return restored


def _plain(value: Any, messages: dict[str, Message]) -> Any:
    """Return a value in JSON's own types. JSON has no NaN or infinity, so those become null."""
    if isinstance(value, Message):
        messages[value] = value
    if dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if hasattr(value, "tolist"):  # a NumPy scalar or array
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item, messages) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, messages) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _coded(value: Any) -> Any:
    if isinstance(value, Message):
        return {"id": value.id, "arguments": {k: _coded(v) for k, v in value.arguments.items()}}
    return [_coded(item) for item in value] if isinstance(value, tuple) else _plain(value, {})


@dataclasses.dataclass(frozen=True)
class _Coded:
    id: str
    arguments: "dict[str, _Coded | tuple[_Coded | str, ...] | str | int | float | None]"

    def message(self, english: str = "") -> Message:
        """Return the message. Only the outermost of nested messages has its English stored."""

        def decoded(value: Any) -> Any:
            if isinstance(value, tuple):
                return tuple(map(decoded, value))
            return value.message() if isinstance(value, _Coded) else value

        return Message(english, self.id, {k: decoded(v) for k, v in self.arguments.items()})


def map_text(value: Any, change: Callable[[str], str]) -> Any:
    """Return a record with `change` applied to each plain string, also within its messages."""
    if isinstance(value, Message):
        return Message(value, value.id, map_text(dict(value.arguments), change))
    if isinstance(value, dict):
        return {key: map_text(item, change) for key, item in value.items()}
    if isinstance(value, tuple):
        items = [map_text(item, change) for item in value]
        return getattr(type(value), "_make", tuple)(items)
    if dataclasses.is_dataclass(value):
        kind: Any = type(value)
        names = (field.name for field in dataclasses.fields(value))
        return kind(**{name: map_text(getattr(value, name), change) for name in names})
    return change(value) if type(value) is str else value
