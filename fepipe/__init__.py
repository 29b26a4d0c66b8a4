"""Direct calculation of ice-strengthened side grillages.

The names in `__all__` are the public API. All else that can be imported is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fepipe.api import init, mesh, run
    from fepipe.errors import InputError

__version__ = "0.1.0"
__all__ = ["InputError", "init", "mesh", "run"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that importing one subpackage does not import them all.
    if name in __all__:
        home = "fepipe.errors" if name == "InputError" else "fepipe.api"
        return getattr(importlib.import_module(home), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
