"""What the viewer shows, apart from how it is drawn."""

from collections.abc import Sequence

import numpy as np

from fepipe.errors import InputError
from fepipe.fem.structure import Flags, Floats
from fepipe.output.language.wording import Wording, capitalised
from fepipe.output.picture import scales, scene
from fepipe.output.steps import nearest_step, telling_step
from fepipe.output.viewer.subject import Subject
from fepipe.results.position import FieldStep, PatchResult
from fepipe.results.vtu import stored_steps
from fepipe.units import MM_PER_M

WORDS = Wording("en")


class State:
    """The position, step, quantity and parts on show."""

    def __init__(
        self,
        subject: Subject,
        position: str,
        quantity: str | None = None,
        hidden: Sequence[str] | None = None,
        pressure_mpa: float | None = None,
        magnification: float = 1.0,
        close_up: bool = False,
    ) -> None:
        self.subject, self.magnification, self.close_up = subject, magnification, close_up
        self.names = [each.name for each in subject.positions]
        _refuse_unknown("--patch", [position], self.names)
        self.hidden = set(scene.HIDDEN_AT_FIRST if hidden is None else hidden)
        _refuse_unknown("--hide", sorted(self.hidden), scene.GROUPS)
        self.choose(position)
        self.quantity = quantity or self.quantities[0]
        _refuse_unknown("--show", [self.quantity], self.quantities)
        if not self.elements.any():
            raise InputError("--hide: every part is hidden, so there is nothing to show.")
        if pressure_mpa is not None:
            if self.result is None or not self.points:
                raise InputError("--pressure: this model is not solved. Give a results folder.")
            self.index = self.points.index(nearest_step(self.result, self.points, pressure_mpa))

    def choose(self, name: str) -> None:
        """Load a position, at the step nearest its capacity."""
        files = stored_steps(self.subject.folder, name)
        self.fields = self.subject.read_fields(name, list(files.values()))
        self.position = self.subject.positions[self.names.index(name)]
        self.points = list(files)  # of the curve
        self.index = 0  # into points
        if self.result is not None and files:
            self.index = self.points.index(telling_step(self.result, self.points))
        self.near = scene.near_the_damage(self.fields, self.step)

    @property
    def result(self) -> PatchResult | None:
        return self.position if isinstance(self.position, PatchResult) else None

    @property
    def quantities(self) -> tuple[str, ...]:
        return scales.QUANTITIES if self.points else ("thickness",)

    @property
    def step(self) -> FieldStep | None:
        return self.fields.steps[self.index] if self.points else None

    @property
    def marker(self) -> tuple[float, float] | None:
        return self.marker_at(self.index) if self.result is not None and self.points else None

    def marker_at(self, index: int) -> tuple[float, float]:
        """Return a step's deflection and pressure, on the governing member's curve."""
        assert self.result is not None
        curve, point = self.result.governing_curve or self.result.curve, self.points[index]
        return curve.deflection_mm[point], curve.pressure_mpa[point]

    @property
    def elements(self) -> Flags:
        return scene.shown_elements(self.fields, self.hidden) & (self.near | (not self.close_up))

    @property
    def coordinates(self) -> Floats:
        return scene.deformed(self.fields, self.step, self.magnification)

    @property
    def values(self) -> Floats:
        return scales.values(self.quantity, self.fields, self.step)

    @property
    def scale(self) -> scales.Scale:
        return scales.scale(self.quantity, self.fields, self.subject.yield_mpa)

    def heading(self) -> str:
        result = self.result
        if result is None:
            return f"{self.position.name}: {len(self.fields.quads)} shells, not solved"
        return f"{result.name}: {result.verdict}{', MARGINAL' if result.marginal else ''}"

    def summary(self) -> str:
        """Describe the step, and the largest value in the whole model, hidden parts included."""
        lines = []
        if (marker := self.marker) is not None:
            lines.append(
                f"P = {marker[1]:.3f} MPa, deflection {marker[0]:.1f} mm, "
                f"deformation x {self.magnification:g}"
            )
        if self.quantity != "thickness" and (values := self.values).any():
            part = self.fields.part_names[self.fields.element_part[values.argmax()]]
            unit = scales.UNITS[self.quantity]
            lines.append(f"Largest: {values.max():.3g} {unit}, in the {part}")
        return "\n".join(lines)

    def locate(self, element: int) -> str:
        """Name an element, with its centre in the drawing's coordinates."""
        corners = self.fields.coordinates_mm[np.unique(self.fields.quads[element])]
        x, y, z = corners.mean(axis=0) / MM_PER_M + self.subject.shift_m
        return f"element {element} at x = {x:z.2f}, y = {y:z.2f}, z = {z:z.2f} m"

    def describe(self, element: int) -> str:
        """List the values of a picked element."""
        fields, step = self.fields, self.step
        nodes = np.unique(fields.quads[element])
        lines = [
            capitalised(fields.part_names[fields.element_part[element]]),
            capitalised(self.locate(element)),
            f"Net thickness {fields.thickness_mm[element]:.4g} mm",
        ]
        if fields.file_elements is not None:
            number, instance = fields.file_elements[element]
            label = f"{fields.file_instances[instance]}.{number}".removeprefix(".")
            lines.insert(2, f"In element {label} of the mesh file")
        if step is not None:
            moves = ", ".join(f"{move:.2f}" for move in step.displacement_mm[nodes].mean(axis=0))
            lines += [
                f"Displacement {moves} mm",
                f"von Mises stress {step.von_mises_mpa[element]:.1f} MPa",
                f"Plastic strain {100 * step.plastic_strain[element]:.3f} %, "
                f"mid-surface {100 * step.mid_plastic_strain[element]:.3f} %",
            ]
        return "\n".join(lines)


def _refuse_unknown(option: str, given: Sequence[str], known: Sequence[str]) -> None:
    for name in given:
        if name not in known:
            raise InputError(
                f"{option}: there is no {name!r} here. Choose from {', '.join(known)}."
            )
