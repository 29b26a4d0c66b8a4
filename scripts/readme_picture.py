"""Solve one position of an example, and draw docs/images/result.png for the README."""

import tempfile
from pathlib import Path

import fepipe

ROOT = Path(__file__).resolve().parents[1]

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        case = ROOT / "cases" / "midbody.toml"
        fepipe.run(case, out=folder, patches=["web-frame-midspan"], report=False)
        picture = ROOT / "docs" / "images" / "result.png"
        fepipe.view(folder, show="stress", magnify=5, screenshot=picture)
