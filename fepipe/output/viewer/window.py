"""The PyVista window: controls on the left, the model in the middle, the curve on the right."""

import functools
import pickle
import sys
import textwrap
from collections.abc import Callable
from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules.vtkRenderingCore import vtkCellPicker

from fepipe.errors import InputError
from fepipe.output.picture import scene
from fepipe.output.picture.drawing import oblique
from fepipe.output.viewer import chart
from fepipe.output.viewer.state import WORDS, State

SIZE = (1500, 860)
_PANELS = (0.14, 0.57, 0.29)
_CONTROLS, _MODEL, _CURVE = range(3)
_ROW, _BUTTON, _MARGIN = 30, 20, 12  # pixels
_MOST_MAGNIFIED = 50
_HELP = (
    "Drag: turn.  Shift-drag: move.\nWheel: zoom.  Right click: pick.\n"
    "Left, Right: load step.\nUp, Down: position.\nr: fit.  q: close."
)


class Window:
    def __init__(self, state: State) -> None:
        self.state = state
        self.picked: int | None = None
        self.buttons: dict[str, Any] = {}
        self.sliders: dict[str, Any] = {}
        self._chart: Any = None
        self._edges = not state.points  # on results, the mesh would blot the colours
        self._shown = np.empty(0, np.int64)  # the element of each cell that is drawn
        self.plotter: Any = pv.Plotter(
            shape=(1, 3), col_weights=_PANELS, window_size=list(SIZE), border=False, lighting="none"
        )
        self.plotter.set_background("white")
        self.plotter.renderers[_CONTROLS].set_background("#eef1f5")
        self._add_buttons()
        self._add_sliders()
        self._add_keys()
        self._show_position()
        # From one side, so that the webs are shaded apart from the shell.
        light = pv.Light(position=(-0.42, 0.3, 0.86), light_type="camera light")
        self.plotter.add_light(light, only_active=True)
        self.plotter.add_axes(viewport=(0, 0.1, 0.16, 0.28))
        self.plotter.enable_parallel_projection()
        _, up, away = oblique(state.fields)
        self.plotter.view_vector(-away, viewup=up)
        self.plotter.camera.zoom(1.05)

    def show(self) -> None:
        # Where the screen has no OpenGL, VTK falls back on these, which draw out of sight.
        if self.plotter.ren_win.GetClassName() in ("vtkEGLRenderWindow", "vtkOSOpenGLRenderWindow"):
            sys.exit("the screen has no GLX")
        self.plotter.show(title=self._title())

    def set_step(self, index: int) -> None:
        if self.state.points:
            self.state.index = min(max(index, 0), len(self.state.points) - 1)
            self._redraw()

    def set_position(self, index: int) -> None:
        state = self.state
        try:
            state.choose(state.names[index % len(state.names)])
        except InputError as error:
            self._write(_CURVE, "picked", textwrap.fill(str(error), 50), (0.04, 0.2))
            return
        self.picked = None
        self._show_position()

    def pick(self, pixel: tuple[int, int]) -> None:
        picker = vtkCellPicker()
        picker.SetTolerance(1e-6)
        picker.PickFromListOn()
        renderer = self.plotter.renderers[_MODEL]
        if "shells" in renderer.actors:
            picker.AddPickList(renderer.actors["shells"])
        picker.Pick(*pixel, 0, renderer)
        self.picked = None if picker.GetCellId() < 0 else int(self._shown[picker.GetCellId()])
        self._redraw()

    def _title(self) -> str:
        state = self.state
        shown = [state.position.name, state.quantity]
        shown += [f"{state.marker[1]:.3f} MPa"] if state.marker else []
        shown += [] if self.picked is None else [state.locate(self.picked)]
        return f"fepipe: {', '.join(shown)} - {state.subject.title}"

    def _add_buttons(self) -> None:
        state = self.state
        self.plotter.subplot(0, _CONTROLS)
        rows = iter(range(SIZE[1] - 45, 0, -_ROW))

        def label(text: str, row: int, indent: int = 0) -> None:
            self.plotter.add_text(
                text, position=(_MARGIN + indent, row), font_size=8, color="black"
            )

        def button(name: str, text: str, on: bool, act: Callable[[bool], None]) -> None:
            row = next(rows)
            self.buttons[name] = self.plotter.add_checkbox_button_widget(
                act,
                value=on,
                position=(_MARGIN, row),
                size=_BUTTON,
                border_size=2,
                color_on="#0b5394",
                color_off="white",
                background_color="#55606e",
            )
            label(text, row, _BUTTON + 8)

        label("COLOUR BY", next(rows))
        for name in state.quantities:
            act = functools.partial(self._set_quantity, name)
            button(name, name.replace("-", " ").capitalize(), name == state.quantity, act)
        next(rows)
        label("SHOW", next(rows))
        for name in scene.groups_in(state.fields):
            act = functools.partial(self._set_group, name)
            button(name, name.replace("-", " ").capitalize(), name not in state.hidden, act)
        button("mesh", "Mesh", self._edges, self._set_edges)
        button("close-up", "Close-up only", state.close_up, self._set_close_up)
        self.plotter.add_text(_HELP, position=(_MARGIN, _MARGIN), font_size=6, color="#39424e")

    def _add_sliders(self) -> None:
        state = self.state
        self.plotter.subplot(0, _CURVE)
        if len(state.names) > 1:
            self._slider("position", 0.925, len(state.names), lambda n: self.set_position(n - 1))
        if state.points:
            self._slider("step", 0.39, len(state.points), lambda n: self.set_step(n - 1))
            most = max(_MOST_MAGNIFIED, round(state.magnification))
            self._slider("magnification", 0.30, most, self._set_magnification)

    def _slider(self, name: str, height: float, most: int, act: Callable[[int], None]) -> None:
        def moved(value: float) -> None:
            if name in self.sliders:  # PyVista also calls this while it builds the slider
                act(round(value))

        slider = self.plotter.add_slider_widget(
            moved,
            (1, max(most, 2)),
            pointa=(0.08, height),
            pointb=(0.92, height),
            color="#55606e",
            interaction_event="end" if name == "position" else "always",
            slider_width=0.03,
            tube_width=0.006,
        )
        slider.GetRepresentation().ShowSliderLabelOff()
        slider.GetRepresentation().SetEndCapWidth(0.02)
        slider.GetRepresentation().GetSliderProperty().SetColor(0.04, 0.33, 0.58)
        self.sliders[name] = slider.GetRepresentation()

    def _add_keys(self) -> None:
        """Only these keys and q act. Those of VTK and PyVista would spoil the picture."""
        state, interactor = self.state, self.plotter.iren.interactor

        def swallow(*_: object) -> None:
            interactor.GetCommand(observer).SetAbortFlag(interactor.GetKeySym() != "q")

        observer = interactor.AddObserver("CharEvent", swallow, 1.0)  # before VTK's own
        self.plotter.iren.clear_key_event_callbacks()
        for key, act in {
            "r": self._fit,
            "Left": lambda: self.set_step(state.index - 1),
            "Right": lambda: self.set_step(state.index + 1),
            "Up": lambda: self.set_position(state.names.index(state.position.name) - 1),
            "Down": lambda: self.set_position(state.names.index(state.position.name) + 1),
        }.items():
            self.plotter.add_key_event(key, act)
        self.plotter.track_click_position(self.pick, side="right", viewport=True)

    def _set_quantity(self, name: str, _: bool) -> None:
        self.state.quantity = name
        for each in self.state.quantities:
            self.buttons[each].GetRepresentation().SetState(each == name)
        self._redraw()

    def _set_group(self, name: str, shown: bool) -> None:
        (self.state.hidden.discard if shown else self.state.hidden.add)(name)
        self._redraw()

    def _set_edges(self, shown: bool) -> None:
        self._edges = shown
        self._redraw()

    def _set_close_up(self, on: bool) -> None:
        self.state.close_up = on
        self._redraw()
        self._fit()

    def _fit(self) -> None:
        self.plotter.subplot(0, _MODEL)
        self.plotter.reset_camera()

    def _set_magnification(self, times: int) -> None:
        self.state.magnification = times
        self._redraw()

    def _show_position(self) -> None:
        state = self.state
        self.plotter.subplot(0, _CURVE)
        if self._chart is not None:
            self.plotter.remove_chart(self._chart.chart)
            self._chart = None
        if state.result is not None:
            self._chart = chart.Curve(state.result)
            self.plotter.add_chart(self._chart.chart)
        self._redraw()

    def _redraw(self) -> None:
        self.plotter.suppress_rendering = True
        self._draw_panel()
        self._draw_model()
        self.plotter.render_window.SetWindowName(self._title())
        self.plotter.suppress_rendering = False
        self.plotter.render()

    def _draw_panel(self) -> None:
        state = self.state
        number = state.names.index(state.position.name) + 1
        heading = f"Position {number} of {len(state.names)}\n{state.heading()}"
        self._write(_CURVE, "heading", heading, (0.04, 0.99))
        if "position" in self.sliders:
            self.sliders["position"].SetValue(number)
        if self._chart is not None and state.marker is not None:
            self._chart.mark(*state.marker)
            self.sliders["step"].SetMaximumValue(max(len(state.points), 2))
            self.sliders["step"].SetValue(state.index + 1)
            self.sliders["magnification"].SetValue(state.magnification)
            step = (
                f"Stored step {state.index + 1} of {len(state.points)}: {state.marker[1]:.3f} MPa"
            )
            self._write(_CURVE, "step", step, (0.04, 0.435))
            self._write(_CURVE, "times", f"Deformation x {state.magnification:g}", (0.04, 0.345))
        picked = "Right-click an element for its values."
        if self.picked is not None:
            lines = state.describe(self.picked).splitlines()
            picked = "\n".join(textwrap.fill(line, 50) for line in lines)
        self._write(_CURVE, "picked", picked, (0.04, 0.24))

    def _draw_model(self) -> None:
        state, fields = self.state, self.state.fields
        points, elements = state.coordinates, state.elements
        self._write(_MODEL, "summary", state.summary(), (0.02, 0.985))
        self._shown = np.flatnonzero(elements)
        shells = pv.PolyData.from_regular_faces(points, fields.quads[elements])
        self._draw_shells(shells)
        creases = shells.extract_feature_edges(
            feature_angle=30, manifold_edges=False, clear_data=True
        )
        self._add("creases", creases, color="#55606e")

        outline = scene.patch_outline(fields, points)
        self._add("patch", pv.lines_from_points(outline), color=scene.PATCH_COLOUR, line_width=5)
        self._add(
            "beams", _lines(points, scene.shown_beams(fields, elements)), color=scene.BEAM_COLOUR
        )
        used = scene.nodes_of(fields, elements)
        for rank, (flags, nodes, colour) in enumerate(scene.supports(fields)):
            held = pv.PolyData(points[nodes[used[nodes]]])
            self._add(f"supports {rank}", held, color=colour, point_size=6)
            text = "Fixed: " + scene.freedoms(flags).replace("δ", "u").replace("θ", "r")
            self._write(_MODEL, f"held {rank}", text, (0.76, 0.96 - 0.025 * rank), colour)
        self._write(_MODEL, "patch key", "Ice patch", (0.76, 0.985), scene.PATCH_COLOUR)
        ring = np.empty((0, 2), np.int64)
        if self.picked is not None:
            ring = fields.quads[self.picked][[[0, 1], [1, 2], [2, 3], [3, 0]]]
        self._add("picked element", _lines(points, ring), color="black", line_width=5)

    def _draw_shells(self, shells: Any) -> None:
        """Each band is one unit of the colour bar, so bands of any size are equally wide."""
        state, scale = self.state, self.state.scale
        for title in list(self.plotter.scalar_bars.keys()):
            self.plotter.remove_scalar_bar(title, render=False)
        offset = 0.0 if scale.labels_at_edges else 0.5
        labels = {band + offset: label for band, label in enumerate(scale.labels) if label}
        table = pv.LookupTable(cmap=list(scale.colours), n_values=len(scale.colours))
        table.scalar_range, table.annotations = (0, len(scale.colours)), labels
        bar = {"position_x": 0.15, "position_y": 0.05, "width": 0.75, "height": 0.05}
        self._add(
            "shells",
            shells,
            scalars=scale.bands(state.values[self._shown]) + 0.5,
            preference="cell",
            cmap=table,
            show_edges=self._edges,
            edge_color="#7b838c",
            ambient=0.68,
            diffuse=0.34,
            scalar_bar_args={"title": " ", "n_labels": 0, "label_font_size": 15, **bar},
        )
        title = WORDS.say(f"quantity.{state.quantity}")
        title += " (grey is elastic)" if state.quantity == "plastic-strain" else ""
        self._write(_MODEL, "scale", title, (0.15, 0.105))

    def _add(self, name: str, mesh: Any, **style: Any) -> None:
        if mesh.n_cells:
            self.plotter.add_mesh(mesh, name=name, reset_camera=False, **style)
        else:
            self.plotter.remove_actor(name, reset_camera=False)

    def _write(
        self,
        panel: int,
        name: str,
        text: str,
        top_left: tuple[float, float],
        colour: str = "black",
    ) -> None:
        self.plotter.subplot(0, panel)
        # VTK takes text between dollar signs for TeX, and a bar for the edge of a table's column.
        text = text.replace("$", r"\$").replace("|", r"\|")
        actor = self.plotter.add_text(
            text, position=top_left, font_size=8, color=colour, name=name, viewport=True
        )
        actor.prop.justification_vertical = "top"


def _lines(points: np.ndarray, ends: np.ndarray) -> Any:
    if not len(ends):
        return pv.PolyData()
    return pv.PolyData(points, lines=np.insert(ends, 0, 2, axis=1).ravel())


if __name__ == "__main__":
    Window(pickle.load(sys.stdin.buffer)).show()  # from `launch`, over a private pipe
