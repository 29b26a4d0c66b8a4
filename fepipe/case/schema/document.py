"""The [document] table, which fills the report's title block."""

import datetime
from typing import Annotated, Any

from pydantic import BeforeValidator

from fepipe.inputs.table import Table
from fepipe.inputs.values import Described, title


def _as_text(value: Any) -> str:
    """A revision or a date is as often typed without quotes. 1.10 would read as 1.1."""
    is_plain = type(value) in (int, datetime.date)
    return title(str(value) if is_plain else value)


Entry = Annotated[str, BeforeValidator(Described(_as_text, {"type": ["string", "integer"]}))]


class Document(Table):
    ship: Entry | None = None
    number: Entry | None = None
    revision: Entry | None = None
    date: Entry | None = None
    prepared_by: Entry | None = None
    checked_by: Entry | None = None
    approved_by: Entry | None = None
