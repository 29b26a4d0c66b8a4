"""One line of a model's audit. It stands alone, so that results can hold it without a mesher."""

from dataclasses import dataclass


@dataclass(frozen=True)
class AuditItem:
    """One demand on the model, with its measured value and a sentence that gives both."""

    id: str
    clause: str
    required: float | str
    measured: float | str
    ok: bool
    text: str
