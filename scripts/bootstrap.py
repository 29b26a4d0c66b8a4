"""Set fepipe up in .venv, then run the example or the tests. Needs only Python 3.11 or later.

python3 scripts/bootstrap.py example [options of `fepipe run`]
python3 scripts/bootstrap.py test [options of pytest]
python3 scripts/bootstrap.py setup
"""

# Lets an older Python get as far as the message about its version.
from __future__ import annotations

import argparse
import hashlib
import importlib.util
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path
from types import ModuleType

ROOT = Path(__file__).resolve().parent.parent
LOCK = "requirements-lock.txt"  # the exact version of every package, for all platforms
LEAST_PYTHON = (3, 11)
# Left behind if pip is killed, when it may have written half a package and count it installed.
UNFINISHED = "fepipe-installing.txt"
SET_UP_FAILED = 3  # 1 and 2 are the example's verdict and bad input
IMPORT_ALL = """
import importlib, pkgutil, fepipe
for module in pkgutil.walk_packages(fepipe.__path__, "fepipe."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
"""


class SetUpError(Exception):
    """The set-up cannot go on. The message says what to do."""


def load_system_libraries() -> ModuleType:
    """Load the module by its path, since the package is not installed yet."""
    path = ROOT / "fepipe" / "system_libraries.py"
    spec = importlib.util.spec_from_file_location("system_libraries", path)
    assert spec is not None and spec.loader is not None
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


system = load_system_libraries()


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(command: list[str], *, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else None
    try:
        return subprocess.call(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output) == 0
    except OSError:
        return False


def run_as_root(commands: list[list[str]]) -> None:
    """Run the package manager, if that takes no password. The caller checks the outcome."""
    if system.is_root():
        prefix = []
    elif shutil.which("sudo") and succeeds(["sudo", "-n", "true"], quiet=True):
        prefix = ["sudo", "-n"]
    else:
        return
    for command in commands:
        say(f"Running: {system.as_typed([command])}")
        # One dead repository fails `apt-get update`, yet the install may well succeed.
        succeeds([*prefix, "env", "DEBIAN_FRONTEND=noninteractive", *command])


def check_platform() -> None:
    if sys.version_info < LEAST_PYTHON:
        raise SetUpError(
            f"fepipe needs Python 3.11 or later, and this is {platform.python_version()}. "
            "Run this script with a newer one."
        )


def ensure_system_libraries() -> None:
    missing = system.missing_libraries()
    if missing:
        run_as_root(system.install_commands(missing))
        if system.missing_libraries():
            raise SetUpError(f"{system.install_hint()}\nThen run this script again.")


def can_make_environments() -> bool:
    return succeeds([sys.executable, "-c", "import ensurepip, venv"], quiet=True)


def ensure_venv_module() -> None:
    """Debian and Ubuntu ship venv's installer in a package of its own."""
    if can_make_environments():
        return
    if not shutil.which("apt-get"):
        raise SetUpError(
            "This Python lacks the venv or the ensurepip module. Install your system's package "
            "for them, or a full Python, then run this script again."
        )
    commands = system.apt_commands([f"python3.{sys.version_info.minor}-venv"])
    run_as_root(commands)
    if not can_make_environments():
        raise SetUpError(
            f"This Python cannot make virtual environments yet. Run:\n  {system.as_typed(commands)}"
            "\nThen run this script again."
        )


def python_in(venv: Path) -> str:
    return str(venv / "Scripts" / "python.exe" if os.name == "nt" else venv / "bin" / "python")


def ensure_environment(venv: Path) -> None:
    """Keep a working environment; make a missing, half-made or outdated one anew."""
    probe = f"import pip, sys; assert sys.version_info >= {LEAST_PYTHON}"
    if not (venv / UNFINISHED).exists() and succeeds([python_in(venv), "-c", probe], quiet=True):
        return
    # venv makes its folders first, so one that was cut short holds nothing else.
    own = {"bin", "include", "lib", "lib64", "scripts", ".gitignore"}
    foreign = venv.is_dir() and any(entry.name.lower() not in own for entry in venv.iterdir())
    if foreign and not (venv / "pyvenv.cfg").is_file():
        raise SetUpError(f"{venv} is not a virtual environment. Move it away, and run this again.")
    ensure_venv_module()
    say(f"Making {venv}")
    if not succeeds([sys.executable, "-m", "venv", "--clear", str(venv)]):
        raise SetUpError(f"Could not make {venv}. Check that its folder is writable and has room.")


def ensure_packages(venv: Path, project: Path, *, dev: bool) -> None:
    """Install the project with its locked versions, unless just such an install is there."""
    stamp = venv / "fepipe-installed.txt"
    wanted = b"".join((project / name).read_bytes() for name in ("pyproject.toml", LOCK))
    digest = hashlib.sha256(wanted + os.fsencode(project))
    with_dev, without_dev = f"{digest.hexdigest()} dev", digest.hexdigest()
    installed = stamp.read_text(encoding="ascii", errors="replace") if stamp.is_file() else ""
    if installed == with_dev or (installed == without_dev and not dev):
        return
    stamp.unlink(missing_ok=True)
    say("Installing fepipe and its dependencies. The first time takes a few minutes.")
    pip = [python_in(venv), "-m", "pip", "install", "--disable-pip-version-check", "--quiet"]
    pip += ["--no-compile", "--constraint", str(project / LOCK)]
    (venv / UNFINISHED).touch()
    done = succeeds([*pip, "--editable", f"{project}[dev]" if dev else str(project)])
    (venv / UNFINISHED).unlink()
    if not done:
        advice = f"Run this script again to carry on, or delete {venv} to start afresh."
        if sys.platform == "linux" and platform.machine() != "x86_64":
            advice = "On Linux, gmsh publishes wheels for x86-64 only."
        raise SetUpError(f"The installation failed; pip's message is above. {advice}")
    # Only what fepipe imports gets bytecode. With -E that holds under PYTHONDONTWRITEBYTECODE too.
    succeeds([python_in(venv), "-E", "-c", IMPORT_ALL], quiet=True)
    stamp.write_text(with_dev if dev else without_dev, encoding="ascii")


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("job", choices=["example", "test", "setup"])
    parser.add_argument("options", nargs=argparse.REMAINDER, help="passed on")
    chosen = parser.parse_args(arguments)
    if chosen.job == "setup" and chosen.options:
        parser.error("setup takes no options")
    venv = ROOT / ".venv"
    try:
        check_platform()
        ensure_system_libraries()
        ensure_environment(venv)
        ensure_packages(venv, ROOT, dev=chosen.job != "example")
    except (SetUpError, OSError) as error:
        say(str(error))
        return SET_UP_FAILED
    python = python_in(venv)
    # pip compiles no bytecode for an editable install, and without it every start is slower.
    succeeds([python, "-m", "compileall", "-q", str(ROOT / "fepipe")], quiet=True)
    if chosen.job == "test":
        options = chosen.options or ["-n", "auto", "--dist", "loadfile"]
        return subprocess.call([python, "-m", "pytest", *options], cwd=ROOT)
    say(f"fepipe is installed as {Path(python).with_name('fepipe')}")
    if chosen.job == "setup":
        return 0
    example = str(ROOT / "cases" / "midbody.toml")
    return subprocess.call([python, "-m", "fepipe", "run", example, *chosen.options])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
