"""The set-up script's decisions. Package managers are stood in for, so nothing is installed."""

import importlib.util
import subprocess
import sys
from pathlib import Path

import pytest

from fepipe import system_libraries

SCRIPT = Path(__file__).parents[2] / "scripts" / "bootstrap.py"
GLU = system_libraries.LIBRARIES[0]
INSTALL_GLU = "apt-get install -y --no-install-recommends libglu1-mesa"


@pytest.fixture
def bootstrap():
    spec = importlib.util.spec_from_file_location("bootstrap", SCRIPT)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


class Machine:
    """A Debian without libGLU, on which every command but those in `failing` succeeds."""

    def __init__(self):
        self.root = False
        self.programs = {"apt-get", "sudo"}
        self.failing = []
        self.ran = []

    def succeeds(self, command, quiet=False):
        line = " ".join(command)
        if any(words in line for words in self.failing):
            return False
        self.ran.append(line)
        return True

    def missing_libraries(self):
        return [] if any(INSTALL_GLU in line for line in self.ran) else [GLU]


@pytest.fixture
def machine(bootstrap, monkeypatch):
    machine = Machine()
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr("shutil.which", lambda name: name in machine.programs)
    monkeypatch.setattr(bootstrap, "succeeds", machine.succeeds)
    monkeypatch.setattr(bootstrap.system, "is_root", lambda: machine.root)
    monkeypatch.setattr(bootstrap.system, "missing_libraries", machine.missing_libraries)
    return machine


def test_script_needs_only_the_standard_library():
    done = subprocess.run([sys.executable, "-I", "-S", SCRIPT, "--help"], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("root", [True, False])
def test_libraries_are_installed_where_allowed(bootstrap, machine, root):
    machine.root = root
    machine.failing = ["apt-get update"]
    bootstrap.ensure_system_libraries()
    assert machine.ran[-1].endswith(INSTALL_GLU)
    assert machine.ran[-1].startswith("sudo -n") != root


def test_without_rights_the_exact_command_is_printed(bootstrap, machine, capsys):
    machine.failing = ["sudo"]
    assert bootstrap.main(["example"]) == 3
    assert f"sudo apt-get update && sudo {INSTALL_GLU}\n" in capsys.readouterr().err
    assert machine.ran == []


@pytest.mark.parametrize(
    ("program", "hint"),
    [
        ("dnf", "sudo dnf install -y 'libGLU.so.1()(64bit)'"),
        ("pacman", "sudo pacman -S --needed --noconfirm glu"),
        ("other", "packages that provide:\n  libGLU.so.1"),
    ],
)
def test_hint_follows_the_package_manager(bootstrap, machine, program, hint):
    machine.programs = {program}
    assert bootstrap.system.install_hint().endswith(hint)


def test_missing_ensurepip_names_its_package(bootstrap, machine, tmp_path):
    machine.failing = ["sudo", "import"]
    with pytest.raises(bootstrap.SetUpError, match=r"sudo apt-get install .* python3\.\d+-venv"):
        bootstrap.ensure_environment(tmp_path / ".venv")


def test_half_made_environment_is_made_anew(bootstrap, machine, tmp_path):
    (tmp_path / "pyvenv.cfg").touch()
    machine.failing = ["import pip"]
    bootstrap.ensure_environment(tmp_path)
    assert machine.ran[-1].endswith(f"-m venv --clear {tmp_path}")


def test_interrupted_installation_starts_afresh(bootstrap, machine, monkeypatch, tmp_path):
    def interrupt(command):
        raise KeyboardInterrupt

    for name in ("pyvenv.cfg", "pyproject.toml"):
        (tmp_path / name).touch()
    (tmp_path / bootstrap.LOCK).touch()
    with monkeypatch.context() as patch:
        patch.setattr(bootstrap, "succeeds", interrupt)
        with pytest.raises(KeyboardInterrupt):
            bootstrap.ensure_packages(tmp_path, tmp_path, dev=False)
    bootstrap.ensure_environment(tmp_path)
    assert machine.ran[-1].endswith(f"-m venv --clear {tmp_path}")


def test_a_folder_of_other_files_is_not_cleared(bootstrap, tmp_path):
    (tmp_path / "notes.txt").touch()
    with pytest.raises(bootstrap.SetUpError, match="not a virtual environment"):
        bootstrap.ensure_environment(tmp_path)
    assert (tmp_path / "notes.txt").exists()


def test_pip_runs_only_when_something_is_wanting(bootstrap, machine, tmp_path):
    def installs(dev):
        machine.ran.clear()
        bootstrap.ensure_packages(tmp_path, tmp_path, dev=dev)
        return bool(machine.ran)

    (tmp_path / "pyproject.toml").write_text("first")
    (lock := tmp_path / bootstrap.LOCK).write_text("first")
    machine.failing = ["pip"]
    with pytest.raises(bootstrap.SetUpError, match="installation failed"):
        installs(dev=False)
    machine.failing = []
    runs = [installs(dev) for dev in (False, False, True, True, False)]
    assert runs == [True, False, True, False, False]
    (tmp_path / "pyproject.toml").write_text("second")
    assert installs(dev=False)
    lock.write_text("second")
    assert installs(dev=False)
    assert f"--constraint {lock} " in machine.ran[0]
