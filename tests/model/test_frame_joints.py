"""A frame that is given in pieces is one continuous beam in the model."""

from pathlib import Path

import numpy as np
import pytest
from first_load import build_model

from fepipe.case import parse_case
from fepipe.layout.patch import Patch

CASE = Path(__file__).parents[1] / "fixtures" / "faults" / "fixity-from-light-frame.toml"


@pytest.mark.parametrize("z_m", [0.7, 1.7])
def test_no_beam_meets_a_frames_shells_without_a_spine(z_m):
    """On one node alone it would be hinged. The frames change their section at z = 3.2 m."""
    # Frames are beams only well above the belt, and a belt is at least 2.5 m high.
    text = CASE.read_text("utf-8").replace("[1.4, 2.0]", "[0.0, 2.5]")
    case = parse_case(text.replace("2.7]", "3.2]").replace("height_m = 3.4", "height_m = 3.9"))
    model = build_model(case, Patch("p", "stringer", 1.5, z_m, 1.0, 0.5))
    beams = model.structure.beams.nodes
    frame_nodes = np.unique(model.structure.shells.nodes[model.elements_of("web") & _frames(model)])
    meeting = np.intersect1d(beams[~model.spines], frame_nodes)
    assert len(meeting) and np.isin(meeting, beams[model.spines]).all()


def _frames(model):
    members = [part.member for part in model.side_parts]
    return np.array([m is not None and m.kind == "frame" for m in members])[model.element_part]
