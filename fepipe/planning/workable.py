"""A case as new work needs it: with its mesh read and measured, if it has one."""

from pathlib import Path

from fepipe.case import Case
from fepipe.case.reader import parse_for_work
from fepipe.case.schema.model import ModelCase
from fepipe.errors import input_from
from fepipe.inputs.text import TextFile
from fepipe.layout.mass import Mass
from fepipe.rules.load_case import CaseLoad
from fepipe.side.mass import mass_of
from fepipe.side.offset_faults import refuse_misleading_offsets


def workable_case(file: TextFile, path: Path) -> Case:
    case = parse_for_work(file.text, path)
    with input_from(path):
        if isinstance(case, ModelCase):
            from fepipe.yard_model.case import measured_case  # a plain check needs no NumPy

            return measured_case(case, path)
        refuse_misleading_offsets(case)
    return case


def mass_under(load_case: CaseLoad) -> Mass:
    if not isinstance(load_case.case, ModelCase):
        return mass_of(load_case.side, load_case.case.grillage.scantlings)
    from fepipe.yard_model.source import yard_source

    return yard_source(load_case).mass()
