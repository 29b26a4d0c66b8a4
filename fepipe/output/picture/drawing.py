"""One view of a model. What is seen where is found once, and can then be painted many times."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.output.picture import scene
from fepipe.output.picture.raster import NOTHING, nearest_triangles
from fepipe.output.picture.scales import Scale
from fepipe.results.position import Fields

_SHADES = np.linspace(0.72, 1.0, 6)  # mild, so that a colour can still be read off the scale
_LINES = np.array([1.0, 0.86, 0.40])  # a face, an element's edge, a part's edge
_LIGHT = np.array([-0.42, 0.3, -0.86])  # right, up, away
_LEAST_PIXELS_FOR_MESH = 30  # per element, below which its edges would only blot the colours
_WHITE, _BLACK = 0, 1


@dataclass(frozen=True)
class Strokes:
    """Straight lines in one colour. One of no length is a dot."""

    ends: Floats  # (lines, 2, 3)
    colour: str
    width: float  # as a share of the picture's
    rises: Floats | None = None  # (lines, 3), which make upright strips of them


def oblique(fields: Fields) -> Floats:
    """Return a camera inboard, aft and above the patch, so that upright and level webs show."""
    right, up, away = _square_on(scene.inboard(fields))
    return _looking(0.46 * right + 0.41 * up - 0.79 * away, up)


def viewpoints(fields: Fields) -> dict[str, Floats]:
    """Return the cameras that a reader can choose from, by where each one stands."""
    normal, (x, _, z) = scene.inboard(fields), np.eye(3)
    return {
        "oblique": _square_on(-oblique(fields)[2]),  # with the ship upright
        "inboard": _square_on(normal),
        "outboard": _square_on(-normal),
        "aft": _looking(-x, z),
        "above": _looking(z, np.cross(z, x)),
    }


def _square_on(normal: Floats) -> Floats:
    is_level = abs(normal[2]) > 0.99  # on a flat bottom the ship's z cannot point up the picture
    return _looking(normal, np.array([0.0, -1.0, 0.0] if is_level else [0.0, 0.0, 1.0]))


def facing(fields: Fields, elements: Flags) -> Floats:
    """Return a camera square to a web, with the shell at the bottom, and aft or up on the right."""
    points = fields.coordinates_mm[scene.nodes_of(fields, elements)]
    normal = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][-1]
    sides = (_looking(sign * normal, scene.inboard(fields)) for sign in (1, -1))
    return max(sides, key=lambda camera: camera[0] @ (-1, 0, 1))


def _looking(from_: Floats, up: Floats) -> Floats:
    """Return a camera's rows: to the right, up, and away."""
    away = -from_ / np.linalg.norm(from_)
    right = np.cross(away, up)
    right /= np.linalg.norm(right)
    return np.array([right, np.cross(right, away), away])


def marks(fields: Fields, elements: Flags, points: Floats, *, supports: bool) -> list[Strokes]:
    """Return the lines of the beams, of the patch's outline and, if wanted, of the supports."""
    outline = scene.patch_outline(fields, points)
    used, feet = scene.nodes_of(fields, elements), points[scene.shown_beams(fields, elements)]
    found = [
        Strokes(feet, scene.BEAM_COLOUR, 0.001),
        Strokes(np.stack([outline[:-1], outline[1:]], axis=1), scene.PATCH_COLOUR, 0.003),
    ]
    if fields.beams is not None and fields.beam_webs_mm is not None:
        webs = fields.beam_webs_mm[used[fields.beams].all(axis=1)]
        found.append(Strokes(feet, scene.BEAM_WEB_COLOUR, 0.0, webs))
        found.append(Strokes(feet + webs[:, None], scene.BEAM_COLOUR, 0.001))
    for _, nodes, colour in scene.supports(fields) if supports else ():
        found.append(Strokes(points[nodes[used[nodes]]][:, None].repeat(2, axis=1), colour, 0.004))
    return found


class Drawing:
    """The chosen elements in parallel projection, fitted into `size` pixels or fewer rows."""

    def __init__(
        self,
        fields: Fields,
        elements: Flags,
        points: Floats,
        camera: Floats,
        size: tuple[int, int],
        strokes: Sequence[Strokes] = (),
    ) -> None:
        self._elements, self._camera, self._strokes = elements, camera, strokes
        quads = points[fields.quads[elements]]
        width, height = self._fit(quads.reshape(-1, 3), size)
        corners = [self._project(quads), *(self._ribbons(each, width) for each in strokes)]
        triangles = np.concatenate(corners)[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)
        self._seen = nearest_triangles(triangles, width, height) // 2  # NOTHING stays as it is
        self._counts = [len(each) for each in corners]

        normals = np.cross(quads[:, 2] - quads[:, 0], quads[:, 3] - quads[:, 1]) @ camera.T
        lit = abs(normals @ _LIGHT) / np.maximum(np.linalg.norm(normals, axis=1), 1e-12)
        self._shade = np.minimum(lit * len(_SHADES), len(_SHADES) - 1).astype(np.int64)
        self._line = self._lines(fields.element_part[elements])

    def paint(self, values: Floats, scale: Scale) -> Image.Image:
        """Colour the view by `values`, which has one entry for each of the model's elements."""
        flat = ["white", "black", *(each.colour for each in self._strokes)]
        tones = np.outer(_SHADES, _LINES).reshape(-1, 1)
        palette = [np.array([ImageColor.getrgb(colour) for colour in flat])]
        palette += [tones * ImageColor.getrgb(colour) for colour in scale.colours]
        bands = scale.bands(values[self._elements])
        entries = [len(flat) + bands * len(tones) + self._shade * len(_LINES)]
        entries += [np.full(count, 2 + rank) for rank, count in enumerate(self._counts[1:])]
        pixels = np.concatenate([*entries, [_WHITE]])[self._seen] + self._line
        image = Image.fromarray(pixels.astype(np.uint8))
        image.putpalette(np.concatenate(palette).astype(np.uint8).tobytes())
        self._draw_axes(image)
        return image

    def _fit(self, points: Floats, size: tuple[int, int]) -> tuple[int, int]:
        width, height = size
        flat = points @ self._camera[:2].T
        extent = np.maximum(np.ptp(flat, axis=0), 1.0)
        margin, axes = 0.012 * width, 0.125 * width  # the axes have the left edge to themselves
        self._zoom = min((width - axes - margin) / extent[0], (height - 2 * margin) / extent[1])
        height = int(max(self._zoom * extent[1] + 2 * margin, axes))
        centre = (flat.min(axis=0) + extent / 2) * (1, -1)
        self._shift = np.append(((width + axes - margin) / 2, height / 2) - self._zoom * centre, 0)
        return width, height

    def _project(self, points: Floats) -> Floats:
        return points @ self._camera.T * self._zoom * (1, -1, 1) + self._shift

    def _ribbons(self, strokes: Strokes, width: int) -> Floats:
        if strokes.rises is not None:
            tops = strokes.ends[:, ::-1] + strokes.rises[:, None]
            return self._project(np.concatenate([strokes.ends, tops], axis=1))
        start, end = self._project(strokes.ends).transpose(1, 0, 2)
        half = max(strokes.width * width / 2, 0.6)
        angle = np.arctan2(end[:, 1] - start[:, 1], end[:, 0] - start[:, 0])
        along = half * np.column_stack([np.cos(angle), np.sin(angle), 0 * angle])
        across = along[:, [1, 0, 2]] * (-1, 1, 0)
        start, end = start - along, end + along
        ribbons = np.stack([start - across, end - across, end + across, start + across], axis=1)
        return ribbons - (0, 0, 4 * half)  # clear of the plate that the line lies on

    def _lines(self, parts: Indices) -> Indices:
        """Return an index into _LINES at each pixel."""
        seen, shells = self._seen, self._counts[0]
        on_shell = (seen != NOTHING) & (seen < shells)
        part = np.where(on_shell, parts[np.minimum(seen, shells - 1)], NOTHING)
        line = np.zeros(seen.shape, np.int64)
        if on_shell.sum() >= _LEAST_PIXELS_FOR_MESH * shells / 2:
            line[1:][seen[1:] != seen[:-1]] = line[:, 1:][seen[:, 1:] != seen[:, :-1]] = 1
        line[1:][part[1:] != part[:-1]] = line[:, 1:][part[:, 1:] != part[:, :-1]] = 2
        line[:-1][part[1:] == NOTHING] = line[:, :-1][part[:, 1:] == NOTHING] = 2
        return line * on_shell

    def _draw_axes(self, image: Image.Image) -> None:
        length = 0.036 * image.width
        origin = np.array([0.055 * image.width, image.height - 0.06 * image.width])
        pen, font = ImageDraw.Draw(image), ImageFont.load_default(0.55 * length + 4)
        for name, direction in zip("xyz", self._camera[:2].T * (1, -1), strict=True):
            if (reach := np.linalg.norm(direction)) > 0.2:
                tip = origin + length * direction
                pen.line([*origin, *tip], _BLACK, width=2)
                label = tip + 0.38 * length * direction / reach
                pen.text(tuple(label), name, _BLACK, font, anchor="mm")
