"""Whether a local frame gives way at the required pressure.

The rule's formulas judge the frames (1.2.17.1), so this can only take a pass away.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fepipe.assess.capacity.criteria import Criterion, limited
from fepipe.assess.capacity.history import FrameSag, History
from fepipe.fem.structure import Floats
from fepipe.messages import message
from fepipe.model.model import FrameSpan, Model
from fepipe.results.position import PatchResult


def sags(spans: Sequence[FrameSpan], normals: Floats, displacement: Floats) -> list[float]:
    """Each span's largest deflection from the line between its supports, in mm."""
    deflection = (displacement[:, :3] * normals).sum(axis=1)
    found = []
    for span in spans:
        first, last = deflection[span.supports]
        found.append(float((deflection[span.nodes] - first - (last - first) * span.along).max()))
    return found


def worst_sag(model: Model, displacement: Floats) -> FrameSag | None:
    """That of the frame which is nearest to its limit. None if the model has no frames."""
    spans = model.frame_spans
    found = (
        FrameSag(span.name, max(mm, 0.0), span.allowed_set)
        for span, mm in zip(spans, sags(spans, model.normals, displacement), strict=True)
    )
    return max(found, key=lambda sag: sag.usage, default=None)


@dataclass(frozen=True)
class FramesHold(Criterion):
    """No frame may keep more than a small set once this pressure is taken off."""

    mpa: float
    allowance: float = 1.0  # times the set that a frame of a Polar Class may keep

    def unloadings(self) -> tuple[float, ...]:
        return (self.mpa,)

    def _allowed(self, sag: FrameSag) -> FrameSag:
        return replace(sag, allowed_set=self.allowance * sag.allowed_set)

    def judge(self, history: History, result: PatchResult) -> PatchResult:
        state = history.unloaded.get(self.mpa)
        if state is None or state.frame_sag is None:
            return result
        sag, kept = self._allowed(state.frame_sag), state.frame_set
        if kept is not None:
            kept = self._allowed(kept)
            result = replace(result, frame_set_mm=kept.mm, frame_set_limit_mm=kept.allowed_set)
        # Where unloading did not converge, the deflection under load is a bound on the set.
        if (kept or sag).usage <= 1 or result.verdict == "fail":
            return result
        result = replace(limited(result, "frames", 0.0), allowable_by="frames", marginal=False)
        if kept is None:
            reason = message("frames.unchecked", frame=sag.name)
            return replace(result, verdict="inconclusive", reason=reason)
        reason = message(
            "frames.give_way",
            frame=kept.name,
            required=self.mpa,
            kept=kept.mm,
            most=kept.allowed_set,
        )
        return replace(result, verdict="fail", reason=reason)
