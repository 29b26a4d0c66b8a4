"""Keys that a case could once give. They are dropped on reading, so that stored cases open."""

from fepipe.inputs.syntax import parse_toml
from fepipe.inputs.unvalidated import Unvalidated
from fepipe.messages import message

RETIRED_KEYS = (("analysis", "linear_solver"),)  # each as its table and its name


def retired_warnings(text: str) -> list[str]:
    """Return a warning for each retired key that the text of a case gives."""
    draft = Unvalidated(parse_toml(text, "case"))
    return [message("warning.retired", key=".".join(k)) for k in RETIRED_KEYS if draft.has(*k)]
