"""pyproject.toml against the code. scripts/check_wheel.py tries the built wheel."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]


def imported_libraries():
    names = set()
    for path in (ROOT / "fepipe").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                names.add(node.module)
    return {name.partition(".")[0] for name in names} - sys.stdlib_module_names - {"fepipe"}


def test_the_dependencies_are_the_imports():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = project["dependencies"] + project["optional-dependencies"]["cluster"]
    declared = {re.match(r"[\w-]+", line)[0] for line in lines}
    owners = packages_distributions()
    imported = {canonicalize_name(owners.get(name, [name])[0]) for name in imported_libraries()}
    assert declared == imported


def locked():
    """Every line that is no comment has to be a requirement, so none is an option of pip's."""
    lines = (ROOT / "requirements-lock.txt").read_text("utf-8").splitlines()
    return [Requirement(line) for line in lines if not line.startswith("#")]


def test_the_lock_has_exact_versions_and_names_no_host_or_path():
    assert all(
        not pin.url and [each.operator for each in pin.specifier] == ["=="] for pin in locked()
    )
    assert not re.search(r"[/\\]", (ROOT / "requirements-lock.txt").read_text("utf-8"))


@pytest.mark.parametrize("python", ["3.11", "3.14"])
@pytest.mark.parametrize("platform", ["linux", "win32", "darwin"])
def test_the_lock_satisfies_the_ranges(platform, python):
    here = {
        "sys_platform": platform,
        "python_version": python,
        "python_full_version": f"{python}.0",
    }
    versions = {
        pin.name: next(iter(pin.specifier)).version
        for pin in locked()
        if not pin.marker or pin.marker.evaluate(here)
    }
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for lines in (project["dependencies"], *project["optional-dependencies"].values()):
        for wanted in map(Requirement, lines):
            if wanted.name != "fepipe":
                assert versions[canonicalize_name(wanted.name)] in wanted.specifier, wanted
