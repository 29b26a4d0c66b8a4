"""A small side to which a test adds tables: 7.2 x 4.8 m, with frames every 0.4 m."""

import pytest
from first_load import build_side

from fepipe.case import parse_case
from fepipe.errors import InputError

BASE = """
format = 1
[ship]
polar_class = "PC6"
displacement_t = 20000
region = "Mi"
[material]
yield_mpa = 355
[grillage]
length_m = 7.2
height_m = 4.8
framing = "transverse"
ice_belt_m = [2.0, 4.4]
scantlings = "net"
[grillage.plating]
thickness_mm = 16
[grillage.frames]
spacing_m = 0.4
profile = "FB 200x16"
[grillage.web_frames]
x_m = [2.4, 4.8]
profile = "T 690x14 + 200x20"
[grillage.stringers]
z_m = [2.4]
profile = "T 490x12 + 150x20"
"""
AS_BUILT = {'"net"': '"as-built"\ninternal_corrosion_mm = 1.5'}
PLATE_WEBS = {'profile = "T 690x14 + 200x20"': "thickness_mm = 14"}
INNER = "[grillage.inner_side]\ndistance_m = 1.2\nthickness_mm = 11\n"


def table(name, /, **keys):
    return f"[[grillage.{name}]]\n" + "".join(f"{key} = {value!r}\n" for key, value in keys.items())


def text_with(*tables, edits=None):
    text = BASE
    for old, new in (edits or {}).items():
        assert old in text
        text = text.replace(old, new)
    return text + "\n".join(tables)


def case_with(*tables, edits=None):
    return parse_case(text_with(*tables, edits=edits))


def side_with(*tables, edits=None):
    return build_side(case_with(*tables, edits=edits))


def refusal(*tables, edits=None):
    with pytest.raises(InputError) as caught:
        side_with(*tables, edits=edits)
    return str(caught.value)
