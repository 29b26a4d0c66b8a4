"""A depth buffer that tells which triangle is seen at each pixel."""

import numpy as np

from fepipe.fem.structure import Floats, Indices

NOTHING = -1
_INDEX_BITS = 32
_DEPTH_LEVELS = 2**30


def nearest_triangles(corners: Floats, width: int, height: int) -> Indices:
    """Return the nearest triangle at each pixel. `corners` has columns, rows and depths."""
    depth = corners[..., 2]
    scaled = (depth - depth.min()) / (np.ptp(depth) or 1.0) * _DEPTH_LEVELS
    corners = np.dstack([corners[..., :2], scaled])
    corners = np.take_along_axis(corners, corners[..., 1].argsort(axis=1)[..., None], axis=1)
    top, middle, bottom = corners.transpose(1, 0, 2)

    triangle, row = _pixels_between(top[:, 1], bottom[:, 1], height)
    centre = row.astype(np.float64) + 0.5
    top, middle, bottom = top[triangle], middle[triangle], bottom[triangle]
    upper = (centre < middle[:, 1])[:, None]
    long = _at_row(top, bottom, centre)
    short = _at_row(np.where(upper, top, middle), np.where(upper, middle, bottom), centre)

    left, right = np.minimum(long[:, 0], short[:, 0]), np.maximum(long[:, 0], short[:, 0])
    span, column = _pixels_between(left, right, width)
    across = short[:, 0] - long[:, 0]
    slope = (short[:, 2] - long[:, 2]) / np.where(across == 0, 1.0, across)
    distance = long[span, 2] + slope[span] * (column + 0.5 - long[span, 0])

    # With depth in the high bits, the least key at a pixel carries its nearest triangle.
    keys = (distance.astype(np.int64) << _INDEX_BITS) | triangle[span]
    empty = np.iinfo(np.int64).max
    buffer = np.full(width * height, empty)
    np.minimum.at(buffer, row[span] * width + column, keys)
    seen = np.where(buffer == empty, NOTHING, buffer & (2**_INDEX_BITS - 1))
    return seen.reshape(height, width)


def _pixels_between(low: Floats, high: Floats, size: int) -> tuple[Indices, Indices]:
    """Return the interval's index and the pixel's, for each pixel centre within an interval."""
    first, end = (np.clip(np.ceil(edge - 0.5), 0, size).astype(np.int64) for edge in (low, high))
    counts = end - first
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (first - (np.cumsum(counts) - counts))[owner]


def _at_row(start: Floats, end: Floats, row: Floats) -> Floats:
    share = (row - start[:, 1]) / np.maximum(end[:, 1] - start[:, 1], 1e-12)
    return start + share[:, None] * (end - start)
