"""A solver that answers at once, and small cases, for the tests of everything round the solver.

The patch's name picks its behaviour, so that a case file is all that a test has to write.
"""

import os
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from fepipe.assess.capacity.criteria import Proof
from fepipe.assess.coverage.shared_proofs import Proved, SharedProofs
from fepipe.assess.coverage.survey import Survey
from fepipe.audit_item import AuditItem
from fepipe.errors import InputError
from fepipe.readings import WORST_ERROR, proof_factor
from fepipe.results.position import Curve, CurvePoint, Fields, FieldStep, PatchResult
from fepipe.workers.events import Event
from fepipe.workers.executor import Executor
from fepipe.workers.task import attempt

CASE = """\
format = 1
name = "{name}"
[ship]
polar_class = "PC6"
displacement_t = 20000
region = "Mi"
[material]
yield_mpa = 355
{material}
[grillage]
length_m = {length}
height_m = {height}
framing = "{framing}"
ice_belt_m = {belt}
scantlings = "net"
[grillage.plating]
thickness_mm = {plating}
[grillage.frames]
spacing_m = {spacing}
profile = "{frame}"
[grillage.web_frames]
x_m = {web_frames}
profile = "T 590x14 + 200x20"
"""


def case_text(*, stringers=(2.0, 4.0), stringer="T 432x14 + 200x16", own=(), more="", **changes):
    values = {
        "name": "Side",
        "material": "",
        "length": 9.6,
        "height": 6.0,
        "framing": "transverse",
        "belt": [0.8, 5.2],
        "plating": 18,
        "spacing": 0.4,
        "frame": "FB 240x18",
        "web_frames": [2.4, 4.8, 7.2],
    }
    text = CASE.format(**values | changes)
    if stringers:
        text += f'[grillage.stringers]\nz_m = {list(stringers)}\nprofile = "{stringer}"\n'
    for name in own:
        text += f'[[patch]]\nname = "{name}"\nmember = "web_frame"\nx_m = 4.8\nz_m = 3.0\n'
    return text + more


def write_case(folder, **changes):
    path = Path(folder) / "side.toml"
    path.write_text(case_text(**changes), encoding="utf-8")
    return path


class StandIn(Executor):
    """Answers in this process, one task at a time, by functions that a test may replace."""

    def __init__(self):
        super().__init__()
        self.solve = solve
        self.stress_indices = lambda task: [1.0] * len(task.patches)
        self.survey = lambda task: []
        self.prove_together = lambda job, progress: (Proved(), None)

    def run(self, tasks, listener, finish, memory=None):
        for task in tasks:
            listener(Event("queued", patch=task.label))
        for task in tasks:

            def progress(*point, name=task.label):
                listener(Event("step", "", name, *point))

            listener(Event("started", patch=task.label))
            answer = self.prove_together if isinstance(task, SharedProofs) else self.solve
            finish(task, attempt(Answered(task, answer), 1, progress))

    def run_here(self, task, listener):
        answer = self.survey if isinstance(task, Survey) else self.stress_indices
        return attempt(Answered(task, lambda task, _: answer(task)), 1, None)


class InThisProcess(Executor):
    """The real solver, with no worker to start."""

    def run(self, tasks, listener, finish, memory=None):
        for task in tasks:
            finish(task, attempt(task, 1, None))

    def run_here(self, task, listener):
        return attempt(task, 1, None)


class RealWorkers(Executor):
    """The same answers from real processes."""

    def run(self, tasks, listener, finish, memory=None):
        answered = [Answered(task, solve) for task in tasks]
        super().run(answered, listener, lambda each, outcome: finish(each.task, outcome))


@dataclass(frozen=True)
class Answered:
    task: object
    answer: Callable

    @property
    def label(self):
        return self.task.label

    def perform(self, threads, progress):
        return self.answer(self.task, progress)


@dataclass(frozen=True)
class WhoAmI:
    label: str

    def perform(self, threads, progress):
        if self.label == "dies":
            os._exit(9)
        return os.getpid(), threads, int(os.environ["NUMBA_NUM_THREADS"])


def patch_result(name="belt-top", capacity=3.0, required=2.0, **changes):
    """A bilinear curve with its knee at `capacity` and 10 mm, and a tenth more at 60 mm."""
    deflections = (0.0, 5.0, 10.0, 20.0, 35.0, 60.0)
    pressures = tuple(capacity * min(d / 10, 1 + (d - 10) / 500) for d in deflections)
    values = {
        "name": name,
        "member": "web_frame",
        "member_id": "web-frame-1",
        "x_m": 4.8,
        "z_m": 3.0,
        "width_m": 2.0,
        "height_m": 0.5,
        "span_m": 6.0,
        "elements": 2,
        "required_mpa": required,
        "capacity_mpa": capacity,
        "capacity_error_mpa": 0.0,
        "capacity_error_method": "bound",
        "allowable_mpa": capacity,
        "allowable_by": "capacity",
        "governing_member": "web frame at x = 4.8 m",
        "verdict": "pass" if capacity >= required else "fail",
        "reason": f"The capacity is {capacity:.3f} MPa.",
        "stop_reason": "reached the second point",
        "elastic_stiffness_mpa_per_mm": capacity / 10,
        "tangent_points": tuple(map(CurvePoint, deflections[-2:], pressures[-2:])),
        "curve": Curve(pressures, deflections),
        "audit": (AuditItem("aspect_ratio", "1.2.17.2", 3.0, 1.5, True, "Aspect ratio 1.5."),),
    }
    values |= changes
    if values["allowable_mpa"] is not None:
        values.setdefault("allowables_mpa", {values["allowable_by"]: values["allowable_mpa"]})
    return PatchResult(**values)


def fields(pressures):
    """A triangle and then a quadrilateral, whose fields grow with the pressure."""
    coordinates = np.array([[0, 0, 0], [1, 0, 0], [1, 0, 1], [0, 0, 1], [2, 0, 0]], float)
    return Fields(
        coordinates_mm=coordinates,
        quads=np.array([[1, 4, 2, 2], [0, 1, 2, 3]]),
        thickness_mm=np.array([10.0, 18.0]),
        element_part=np.array([1, 0]),
        part_names=("shell", "bracket"),
        part_groups=("shell", "other"),
        fixed=np.zeros((5, 6), bool),
        load_n_per_mpa=np.zeros((5, 3)),
        steps=tuple(
            FieldStep(
                pressure,
                np.float32(pressure * coordinates),
                *(np.float32([10, 18]) * np.float32(pressure * k) for k in (1, 1e-3, 1e-4)),
            )
            for pressure in pressures
        ),
    )


def wait_for(path):
    for _ in range(600):
        if path.exists():
            return
        time.sleep(0.1)
    raise TimeoutError(path)


def as_proof(job, result):
    """What the job would give if it may stop early and the capacity lets it."""
    for proof in (each for each in job.criteria if isinstance(each, Proof)):
        if result.capacity_mpa >= proof.mpa:
            bound = {
                "capacity_lower_bound_mpa": proof.mpa,
                "capacity_error_mpa": WORST_ERROR * proof.mpa,
                "allowable_mpa": proof.mpa / proof_factor(),
                "allowable_by": "reserve",
            }
            return replace(result, capacity_mpa=None, **bound), None
    return None


def solve(job, progress):
    if isinstance(job, SharedProofs):
        return Proved(), None
    patch, required_mpa, name = job.patch, job.required_mpa, job.patch.name
    result = patch_result(
        name,
        required_mpa * (0.8 if name == "weak" else 1.5),
        required_mpa,
        marginal=name == "marginal",
        capacity_error_method="measured" if job.measures_error else "bound",
        **{key: value for key, value in vars(patch).items() if key != "name"},
    )
    if marker := os.environ.get("STAND_IN_STALLS"):
        Path(marker).touch()
        time.sleep(60)
    if name == "refuses":
        raise InputError("mesh.size_mm: too many elements")
    curve = result.curve
    for step, point in enumerate(zip(curve.pressure_mpa, curve.deflection_mm, strict=True)):
        if step:
            progress(*point)
        if step == 2 and name == "raises":
            raise ZeroDivisionError("no pivot")
        if step == 2 and name == "hungry":
            raise MemoryError
        if step == 2 and name == "dies":
            os.write(1, b"last words\n")
            os._exit(9)
        if step == 2 and name.startswith("hangs"):
            time.sleep(60)
    return as_proof(job, result) or (result, fields(curve.pressure_mpa[1:]))
