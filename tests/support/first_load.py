"""Each stage of the calculation straight from a case, under its first load case."""

from fepipe.assess.placement import rule
from fepipe.assess.position import position_job
from fepipe.rules.ice_class.checks import check_load_case
from fepipe.rules.load_cases import load_cases
from fepipe.side_model import build
from fepipe.side_model.source import model_source


def load_case(case):
    return load_cases(case)[0]


def build_side(case):
    return load_case(case).side


def design_load(case):
    return load_case(case).design_load


def check_case(case):
    return check_load_case(load_case(case))


def find_positions(case, selection=()):
    rule.check_selection(load_cases(case), selection)
    return rule.find_positions(load_case(case), selection)


def required_pressure(case, patch):
    return rule.required_pressure(load_case(case), patch)


def source_of(case):
    return model_source(case, build_side(case))


def build_model(case, patch):
    return build.build_model(source_of(case), patch)


def solve_position(case, patch, required_mpa, threads=1):
    return position_job(load_case(case), patch, required_mpa).perform(threads, None)
