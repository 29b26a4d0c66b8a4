"""The commented case files that `fepipe init` writes."""

from importlib.resources import files

from fepipe.errors import InputError
from fepipe.inputs.spelling import did_you_mean
from fepipe.rules.families import FAMILIES

_POLAR = ("transverse", "longitudinal", "bow")
_FILES = {name: files("fepipe.case") / "templates" / f"{name}.toml" for name in _POLAR} | {
    file.name.removesuffix(".toml"): file
    for family in FAMILIES
    for file in files(f"fepipe.rules.{family}").iterdir()
    if file.name.endswith(".toml")
}
TEMPLATES = tuple(_FILES)


def template(name: str = TEMPLATES[0]) -> str:
    if name not in TEMPLATES:
        raise InputError(
            f'There is no template "{name}".{did_you_mean(name, TEMPLATES)} '
            f"The templates are {', '.join(TEMPLATES)}."
        )
    return _FILES[name].read_text(encoding="utf-8")
