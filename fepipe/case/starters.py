"""The commented case files that `fepipe init` writes."""

from importlib.resources import files

from fepipe.errors import InputError
from fepipe.inputs.spelling import did_you_mean

TEMPLATES = ("transverse", "longitudinal", "bow")


def template(name: str = TEMPLATES[0]) -> str:
    if name not in TEMPLATES:
        raise InputError(
            f'There is no template "{name}".{did_you_mean(name, TEMPLATES)} '
            f"The templates are {', '.join(TEMPLATES)}."
        )
    return (files("fepipe.case") / "templates" / f"{name}.toml").read_text(encoding="utf-8")
