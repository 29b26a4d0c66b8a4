"""Open the window in a process of its own, since VTK can crash where OpenGL is missing."""

import os
import pickle
import subprocess
import sys

from fepipe.errors import InputError
from fepipe.output.viewer.state import State

_INSTEAD = "Write a picture with --screenshot FILE.png, or open the .pvd files in ParaView."


def open_window(state: State) -> None:
    """Return when the user has closed it."""
    has_screen = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY"))
    if sys.platform == "linux" and not has_screen:
        raise InputError(f"There is no screen to open a window on. {_INSTEAD}")
    window = subprocess.run(
        [sys.executable, "-P", "-m", "fepipe.output.viewer.window"],
        input=pickle.dumps(state),
        stderr=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        check=False,
    )
    if window.returncode:
        said = window.stderr.decode(errors="replace").strip().splitlines()
        cause = said[-1] if said else f"status {window.returncode}"
        raise InputError(f"The window needs a screen with OpenGL, and failed: {cause}\n{_INSTEAD}")
