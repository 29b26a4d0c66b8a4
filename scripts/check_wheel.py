"""Install fepipe from a wheel and from a git URL, and use it where conditions are poor.

The installation and the home folder are read-only, the console is ASCII, and the working folder has
Cyrillic and a space in its name. The dependencies are borrowed from the Python that runs
this script. It needs git and a POSIX system.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import venv
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NOBODY = 65534
NOT_BORROWED = ("*fepipe*", "*.pth", "__pycache__")
PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")

Route = Callable[[Path], str]  # from the source to what `pip install` is given


def call(*command: str | Path) -> None:
    subprocess.run(command, check=True)


def require(holds: object, complaint: str) -> None:
    if not holds:
        sys.exit(f"check_wheel: {complaint}")


def files_of(package: Path) -> dict[Path, bytes]:
    paths = (path for path in package.rglob("*") if "__pycache__" not in path.parts)
    return {path.relative_to(package): path.read_bytes() for path in paths if path.is_file()}


def copy_source(source: Path) -> None:
    """A repository of the working files, free of any earlier build's lists."""
    shutil.copytree(
        ROOT / "fepipe", source / "fepipe", ignore=shutil.ignore_patterns("__pycache__")
    )
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    git = ("git", "-C", source, "-c", "user.name=check", "-c", "user.email=check@example.invalid")
    call(*git, "init", "--quiet")
    call(*git, "add", ".")
    call(*git, "commit", "--quiet", "--no-gpg-sign", "--message", "Check")


def wheel(source: Path) -> str:
    call(*PIP, "wheel", "--no-deps", "--wheel-dir", source, source)
    (built,) = source.glob("*.whl")
    return str(built)


def git_url(source: Path) -> str:
    return f"git+{source.as_uri()}"


def install(top: Path, route: Route) -> Path:
    """Return the environment. The source is gone by then, so nothing can be read from it."""
    source, environment = top / "source", top / "environment"
    copy_source(source)
    expected = files_of(source / "fepipe")
    venv.create(environment, symlinks=True)
    call(*PIP, "--python", environment / "bin/python", "install", "--no-deps", route(source))
    shutil.rmtree(source)
    (packages,) = environment.glob("lib/python*/site-packages")
    found = files_of(packages / "fepipe")
    wrong = sorted(str(name) for name in expected | found if expected.get(name) != found.get(name))
    require(not wrong, f"the installation and the source differ in {', '.join(wrong)}")
    for entry in Path(sysconfig.get_path("purelib")).iterdir():
        if not any(entry.match(pattern) for pattern in NOT_BORROWED):
            (packages / entry.name).symlink_to(entry)
    return environment


def set_modes(folder: Path, mode: int) -> None:
    for inner, _, _ in os.walk(folder):
        Path(inner).chmod(mode)


def unprivileged(python: Path) -> list[str]:
    """What to put before a command so that it obeys file modes, which root does not."""
    if os.geteuid() != 0:
        return []
    # setpriv is still privileged when it starts its command, so `env` stands between.
    nobody = ["setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups", "env"]
    probe = subprocess.run([*nobody, python, "-c", "import psutil"], capture_output=True)
    # Where the borrowed files are closed to other users, stay root but give up the privilege.
    return ["setpriv", "--bounding-set=-dac_override"] if probe.returncode else nobody


def use(top: Path, environment: Path) -> None:
    home, work, scratch = top / "home", top / "ледовый пояс", top / "scratch"
    for folder, mode in ((home, 0o555), (work, 0o777), (scratch, 0o777)):
        folder.mkdir()
        folder.chmod(mode)
    side = (ROOT / "tests/fixtures/small-side.toml").read_text("utf-8")
    (work / "борт.toml").write_text(side.replace("Small PC7 side", "Борт × 2"), "utf-8")
    shutil.copy(ROOT / "cases/passport.toml", work / "ship.toml")
    prefix = unprivileged(environment / "bin/python")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONIOENCODING": "ascii"}
    variables = {"PATH": os.defpath, "HOME": str(home), "TMPDIR": str(scratch), **ascii_only}

    def fepipe(*words: str) -> str:
        print(f"{top.name}: fepipe", ascii(" ".join(words)), flush=True)
        command = [*prefix, environment / "bin/fepipe", *words]
        done = subprocess.run(command, cwd=work, env=variables, capture_output=True)
        said = (done.stdout + done.stderr).decode("ascii", "backslashreplace")
        require(done.returncode == 0, f"{top.name}: exit status {done.returncode}\n{said}")
        return said

    fepipe("init")
    fepipe("check", "case.toml")
    said = fepipe("run", "борт.toml", "--jobs", "2")
    results = work / "борт-results"
    for name in ("result.json", "report.html", "model.html", "belt-top.png"):
        require((results / name).is_file(), f"run wrote no {name}\n{said}")
    fepipe("report", results.name, "--lang", "ru")
    require("Борт × 2" in (results / "report.html").read_text("utf-8"), "the report lost the name")
    require("Compiling" not in fepipe("verify"), "the compiled solver was not kept")
    said = fepipe("passport", "ship.toml")
    require((work / "ship-results/passport.html").is_file(), f"no passport.html\n{said}")
    require(not any(home.iterdir()), "the home folder was not read-only")


def check(route: Route) -> None:
    with tempfile.TemporaryDirectory(prefix=f"fepipe-{route.__name__}-") as name:
        top = Path(name)
        top.chmod(0o755)
        environment = install(top, route)
        set_modes(environment, 0o555)
        try:
            if route is wheel:
                use(top, environment)
            else:  # it holds the same files, byte for byte
                call(environment / "bin/fepipe", "--version")
        finally:
            set_modes(environment, 0o755)
    print(f"The installation by {route.__name__} works.", flush=True)


def main() -> None:
    os.umask(0o022)
    with ThreadPoolExecutor() as both_at_once:
        list(both_at_once.map(check, (wheel, git_url)))


if __name__ == "__main__":
    main()
