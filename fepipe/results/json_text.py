"""A result as the JSON that `--json` prints."""

import dataclasses
import json
from typing import Any


def as_json(result: Any) -> str:
    """Of a dataclass, in ASCII. A number that is not finite is an error."""
    return json.dumps(dataclasses.asdict(result), indent=1, allow_nan=False)
