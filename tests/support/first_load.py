"""Each stage of the calculation straight from a case, under its first load case."""

from dataclasses import replace

from fepipe.assess.placement import patches
from fepipe.model.patch_load import contact_of
from fepipe.planning.own_patches import check_selection
from fepipe.planning.plans import plan_of
from fepipe.rules.load_cases import load_cases
from fepipe.side.layout import layout_of
from fepipe.side_model.source import side_source


def load_case(case):
    return load_cases(case)[0]


def build_side(case):
    return load_case(case).side


def design_load(case):
    return load_case(case).design_load


def check_case(case):
    return load_case(case).checks()


def find_positions(case, selection=()):
    check_selection(load_cases(case), selection)
    return plan_of(load_case(case), selection).positions


def required_pressure(case, patch):
    return patches.required_pressure(load_case(case), patch)


def source_of(case):
    return side_source(load_case(case))


def on_its_member(source, patch):
    """Return the patch with the nearest member of its kind, unless it names one."""
    return patch if patch is None or patch.member_id else source.layout.on_nearest(patch)


def model_of(source, patch):
    return source.model([on_its_member(source, patch)] if patch else [])


def build_model(case, patch):
    return model_of(source_of(case), patch)


def contact_on(model, patch):
    """The patch on a side's model, with the nearest member of its kind."""
    layout = layout_of(model.side)
    return contact_of(model, layout, patch if patch.member_id else layout.on_nearest(patch))


def position_job(case, patch, required_mpa):
    plan = plan_of(load_case(case), ["no position"])
    return plan.job_at(on_its_member(plan.source, patch), required_mpa)


def solve_position(case, patch, required_mpa, threads=1):
    job = replace(position_job(case, patch, required_mpa), with_fields=True)
    return job.perform(threads, None)
