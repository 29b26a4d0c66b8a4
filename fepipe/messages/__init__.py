"""Sentences and names that carry an id and arguments, from which each language is made."""

import functools
import string
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any


class Message(str):
    """Its English text, which still knows what it was made from.

    An argument is a number, a user's text, another message, or a tuple of these.
    """

    id: str
    arguments: Mapping[str, Any]

    def __new__(cls, english: str, id_: str, arguments: Mapping[str, Any]) -> "Message":
        made = super().__new__(cls, english)
        made.id, made.arguments = id_, arguments
        return made

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (str(self), self.id, self.arguments)

    def in_russian(self, genitive: bool = False) -> str:
        forms = templates("ru")[self.id]
        template = forms if isinstance(forms, str) else forms[genitive]
        return _RUSSIAN.vformat(template, (), self.arguments)


def message(id_: str, /, **arguments: Any) -> Message:
    return Message(_ENGLISH.vformat(templates("en")[id_], (), arguments), id_, arguments)


def sentences(*items: str) -> str:
    return items[0] if len(items) == 1 else message("list.sentences", items=items)


def joined(*pieces: str) -> str:
    """Return the pieces as one name. It has a Russian form only if one of them has."""
    items = tuple(filter(None, pieces))
    if not any(isinstance(each, Message) for each in items):
        return "".join(items)
    return items[0] if len(items) == 1 else message("list.joined", items=items)


def clauses(items: Iterable[str]) -> Message:
    return message("list.clauses", items=tuple(items))


def setting(key: str, value: float) -> str:
    """Return a key and its value as the case file has them, which is the same in any language."""
    return f"{key} = {value:g}"


@functools.cache
def templates(lang: str) -> dict[str, Any]:
    """By id, which is a section and a key of that language's file."""
    file = tomllib.loads(Path(__file__).with_name(f"{lang}.toml").read_text("utf-8"))
    return {f"{section}.{key}": text for section in file for key, text in file[section].items()}


class _English(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, tuple):
            return format_spec.join(self.format_field(item, "") for item in value)
        return format(value, format_spec)


class _Russian(_English):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Message):
            return value.in_russian(genitive=format_spec == "of")
        if isinstance(value, str):
            return value
        text = super().format_field(value, format_spec)
        return text if isinstance(value, tuple) else text.replace(".", ",")


_ENGLISH, _RUSSIAN = _English(), _Russian()
