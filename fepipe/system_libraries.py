"""The system libraries that gmsh needs on Linux, even with no screen, and how to get them.

The set-up script loads this file before anything is installed: use the standard library only.
"""

import ctypes
import os
import shlex
import shutil
import sys
from typing import NamedTuple


class Library(NamedTuple):
    """A shared object, and its package in the Debian and the Arch family."""

    soname: str
    debian: str
    arch: str


LIBRARIES = (
    Library("libGLU.so.1", "libglu1-mesa", "glu"),
    Library("libGL.so.1", "libgl1", "libglvnd"),
    Library("libXrender.so.1", "libxrender1", "libxrender"),
    Library("libXcursor.so.1", "libxcursor1", "libxcursor"),
    Library("libXfixes.so.3", "libxfixes3", "libxfixes"),
    Library("libXext.so.6", "libxext6", "libxext"),
    Library("libXft.so.2", "libxft2", "libxft"),
    Library("libfontconfig.so.1", "libfontconfig1", "fontconfig"),
    Library("libXinerama.so.1", "libxinerama1", "libxinerama"),
    Library("libX11.so.6", "libx11-6", "libx11"),
    Library("libgomp.so.1", "libgomp1", "gcc-libs"),
)


def missing_libraries() -> list[Library]:
    """Those that cannot be loaded. On other systems gmsh's wheel holds all that it needs."""
    if sys.platform != "linux":
        return []
    return [library for library in LIBRARIES if not _loads(library.soname)]


def _loads(soname: str) -> bool:
    try:
        ctypes.CDLL(soname)
    except OSError:
        return False
    return True


def apt_commands(packages: list[str]) -> list[list[str]]:
    return [
        ["apt-get", "update"],
        ["apt-get", "install", "-y", "--no-install-recommends", *packages],
    ]


def install_commands(libraries: list[Library]) -> list[list[str]]:
    """What root runs to install them; nothing if the package manager is not a known one."""
    if shutil.which("apt-get"):
        return apt_commands([library.debian for library in libraries])
    for manager in ("dnf", "yum", "zypper"):
        if shutil.which(manager):  # RPM finds a package by the library that it provides
            return [[manager, "install", "-y", *(f"{each.soname}()(64bit)" for each in libraries)]]
    if shutil.which("pacman"):
        return [["pacman", "-S", "--needed", "--noconfirm", *(each.arch for each in libraries)]]
    return []


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def as_typed(commands: list[list[str]]) -> str:
    """The commands as one line for this user to paste into a shell."""
    prefix = [] if is_root() else ["sudo"]
    return " && ".join(shlex.join(prefix + command) for command in commands)


def install_hint() -> str:
    """What to tell someone for whom `import gmsh` raises OSError."""
    if sys.platform != "linux":
        return "Reinstall gmsh with:\n  python -m pip install --force-reinstall gmsh"
    libraries = missing_libraries() or list(LIBRARIES)
    commands = install_commands(libraries)
    if commands:
        return f"gmsh needs system libraries. Install them with:\n  {as_typed(commands)}"
    names = " ".join(library.soname for library in libraries)
    return f"gmsh needs system libraries. Install the packages that provide:\n  {names}"
