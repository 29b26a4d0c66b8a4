"""`fepipe.export`, which writes one position's model for another solver."""

import math
import os
from dataclasses import replace
from pathlib import Path

import numpy as np

import fepipe
from fepipe.api import PathLike
from fepipe.api.sides import first_side
from fepipe.assess.capacity.deflections import gauges
from fepipe.assess.model_fields import model_fields
from fepipe.errors import InputError, input_from
from fepipe.inputs.opened import guarding_inputs
from fepipe.layout.patch import Patch
from fepipe.model.model import Contact, Model
from fepipe.model.patch_load import contact_of
from fepipe.output.export.file import is_export, write_deck
from fepipe.output.export.input_deck import InputDeck, bar_groups
from fepipe.output.target import named_target, set_aside
from fepipe.planning.plans import CasePlan, plan_among, plans_of
from fepipe.results.store.whole_file import draft_of
from fepipe.results.vtu import write_vtu
from fepipe.workers.events import Event, Listener, ignore

_ENDINGS = {"calculix": ".inp", "abaqus": ".inp", "nastran": ".bdf", "vtu": ".vtu"}
_TIMES_REQUIRED = 2.0  # how far a deck is loaded when nothing says so
_ALL_SHELLS = (
    "CalculiX does not converge with offset beams on shells, so the deck has every frame as "
    "shells. For the same mesh in fepipe, set mesh.beams_outside_belt = false."
)
_AS_STRIPS = (
    "CalculiX does not converge with offset beams on shells, so the deck has each beam as strips "
    "of shells."
)


@guarding_inputs()
def export(
    case: PathLike,
    to: str,
    *,
    patch: str | None = None,
    side: str | None = None,
    out: PathLike | None = None,
    quadratic: bool = False,
    up_to_mpa: float | None = None,
    progress: Listener | None = None,
) -> Path:
    """Write one position's model for "calculix", "abaqus", "nastran" or "vtu". Return its path.

    `patch` is the case's first `[[patch]]` by default, or else the rule's first. `quadratic`
    gives CalculiX layered S8R shells, and `up_to_mpa` is the pressure at the end of the deck.
    Of a ship file it takes `side`, by default the first.
    """
    _check_options(to, quadratic, up_to_mpa)
    listener = progress or ignore
    file = first_side(Path(case), side, listener)
    plan = plan_among(plans_of(file.file, file.path, () if patch is None else (patch,)))
    for warning in plan.warnings:
        listener(Event("warning", warning))
    own = {plan.load_case.prefix + given.name for given in plan.case.patch}
    chosen = min(plan.positions.patches, key=lambda each: each.name not in own)
    stem = "-".join(filter(None, (Path(case).stem, file.folder, chosen.name)))
    if to == "calculix":  # it ends a job's name at a space
        stem = stem.replace(" ", "_")
    path = Path(stem + _ENDINGS[to] if out is None else out)
    if path.suffix.lower() == ".toml":
        raise InputError(f"{path}: would be taken for a case file. Choose another --out.")
    target = path if out is None else named_target(path, "--out")
    model = _model(plan, chosen, to, listener)
    for miss in (item for item in model.audit if not item.ok):
        listener(Event("warning", f"The model does not meet clause {miss.clause}. {miss.text}"))

    contact = contact_of(model, plan.layout, chosen)
    deck = None if to == "vtu" else _deck(plan, model, contact, up_to_mpa)
    with draft_of(target) as draft:
        if deck is None:
            write_vtu(model_fields(model, contact), None, draft)
        else:
            write_deck(deck, to, quadratic, draft)
        if out is None and os.path.lexists(path) and not _is_copy(path, draft):
            raise InputError(f"{path}: already exists. Move it away, or name another with --out.")
        if kept := set_aside(target, is_export):
            listener(Event("warning", f"{path} was not an export. It is kept as {kept}."))
    if deck is not None:
        listener(Event("note", f"loaded up to {deck.pressure_mpa:.6g} MPa", chosen.name))
    return path


def _check_options(to: str, quadratic: bool, up_to_mpa: float | None) -> None:
    if to not in _ENDINGS:
        raise InputError(f'--to "{to}" is not known. The choices are: {", ".join(_ENDINGS)}.')
    if quadratic and to != "calculix":
        raise InputError("--quadratic is for --to calculix only.")
    if up_to_mpa is not None and to == "vtu":
        raise InputError("--up-to-mpa is not for --to vtu, which holds the load of 1 MPa.")
    if up_to_mpa is not None and not 0 < up_to_mpa < math.inf:
        raise InputError(f"--up-to-mpa is {up_to_mpa:g}, but must be a number above 0.")


def _is_copy(path: Path, draft: Path) -> bool:
    return path.is_file() and not path.is_symlink() and path.read_bytes() == draft.read_bytes()


def _model(plan: CasePlan, patch: Patch, to: str, listener: Listener) -> Model:
    source = plan.source
    with input_from(plan.path):
        model = source.model([patch])
        if to != "calculix" or all(bar.rod for bar in bar_groups(model.structure)):
            return model
        if plan.mesh_sha256:
            listener(Event("warning", _AS_STRIPS))
            return model
        listener(Event("warning", _ALL_SHELLS))
        mesh = replace(source.mesh, beams_outside_belt=False)
        return replace(source, mesh=mesh).model([patch])


def _deck(plan: CasePlan, model: Model, contact: Contact, up_to_mpa: float | None) -> InputDeck:
    patch, required = contact.patch, plan.required_mpa(contact.patch)
    pressure = up_to_mpa or plan.case.analysis.stop_at_mpa or _TIMES_REQUIRED * required
    gauge = gauges(model, contact)[0]
    notes = (
        f"fepipe {fepipe.__version__}: {plan.case.name}",
        f"Case SHA-256 {plan.sha256}",
        f"Patch {patch.name}: {patch.width_m:.4f} x {patch.height_m:.4f} m, centred at "
        f"x = {patch.x_m:.4f} m, z = {patch.z_m:.4f} m.",
        "Units: N, mm, MPa. The coordinates include the imperfection.",
        f"A load factor of 1 is {pressure:.6g} MPa. The required pressure is {required:.6g} MPa.",
        f"The printed nodes follow the {gauge.name}, whose span is {gauge.span:g} mm.",
    )
    is_outer = np.array([part.group == "shell" for part in model.parts])[model.element_part]
    return InputDeck(model.structure, contact.forces, pressure, gauge.nodes, notes, is_outer)
