"""Arrays as short text. `templates/unpack.js` reads it."""

import base64
import zlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike


def packed(values: ArrayLike, resolution: float = 1.0) -> dict[str, Any]:
    """Round the rows of an array to multiples of `resolution`, and compress them.

    Neighbouring rows are alike, so their differences are small numbers. Those compress well
    once each column, and each byte of a number, stands with its own kind.
    """
    counts = np.rint(np.asarray(values, float) / resolution).astype(np.int64)
    columns = counts.reshape(len(counts), *counts.shape[1:] or (1,)).T
    rises = np.diff(columns, prepend=0).ravel()
    unsigned = ((rises << 1) ^ (rises >> 63)).astype("<u8")  # 0, -1, 1, -2 become 0, 1, 2, 3
    size = max(1, (int(unsigned.max(initial=0)).bit_length() + 7) // 8)
    planes = unsigned.view(np.uint8).reshape(-1, 8)[:, :size].T
    compressor = zlib.compressobj(strategy=zlib.Z_RLE)
    stream = compressor.compress(planes.tobytes()) + compressor.flush()
    return {
        "packed": base64.b64encode(stream).decode(),
        "shape": columns.shape[::-1],
        "resolution": resolution,
    }
