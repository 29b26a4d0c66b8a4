"""All that the assessment of one load case works from."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

from fepipe.assess.capacity.criteria import Criterion, StopAt, TwoTangents
from fepipe.assess.load_case import LoadCase
from fepipe.assess.placement.patches import required_pressure
from fepipe.assess.placement.positions import Positions
from fepipe.assess.position import PositionJob
from fepipe.fem.settings import Settings
from fepipe.layout.layout import Layout
from fepipe.layout.patch import Patch, position_name
from fepipe.model.source import ModelSource
from fepipe.results.particulars import Particulars
from fepipe.rules.polar.citations import Rules


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A structure, one load case on it, the positions to solve, and the user's settings."""

    name: str
    path: Path  # of the case file, which errors name
    content: bytes  # that file as it was read, since the user may edit it during the run
    mesh_files: Mapping[str, bytes] = field(default_factory=dict)  # likewise, by name
    mesh_sha256: str | None = None
    source: ModelSource
    load_case: LoadCase
    positions: Positions
    selection: tuple[str, ...] = ()  # the names given with --patch
    rules: Rules = "RS"  # whose numbering the results cite
    settings: Settings = Settings()  # noqa: RUF009
    reading: TwoTangents = TwoTangents()  # noqa: RUF009
    stop_at_mpa: float | None = None
    wanted_margin_percent: float = 0.0  # every place is proved at least so far
    deviations: tuple[str, ...] = ()  # of the settings from the rule's calculation
    particulars: Particulars = Particulars()  # noqa: RUF009
    case_warnings: tuple[str, ...] = ()

    @property
    def layout(self) -> Layout:
        return self.source.layout

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def warnings(self) -> tuple[str, ...]:
        """All that is known to be doubtful before any meshing."""
        placed = self.positions.warnings
        named = [f"{name}: {text}" for name, texts in placed.items() for text in texts]
        return (*self.case_warnings, *named)

    def required_mpa(self, patch: Patch) -> float:
        return required_pressure(self.load_case, patch)

    def free_names(self, stem: str) -> Iterator[str]:
        """Yield numbered names that no planned position has."""
        taken = {patch.name.casefold() for patch in self.positions.patches}
        names = (position_name(stem, number, self.load_case.prefix) for number in count(1))
        return (name for name in names if name.casefold() not in taken)

    def job(
        self, patch: Patch, *, with_fields: bool = True, measures_error: bool | None = None
    ) -> PositionJob:
        """Return the job that judges a patch against its required pressure."""
        job = self.job_at(patch, self.required_mpa(patch))
        return replace(job, with_fields=with_fields, measures_error=measures_error)

    def job_at(self, patch: Patch, required_mpa: float | None) -> PositionJob:
        """Return a job for any pressure, with no fields. With no pressure it only reads P_ult."""
        criteria: list[Criterion] = [self.reading]
        if required_mpa is not None:
            criteria += self.load_case.criteria(required_mpa, self.reading)
        if self.stop_at_mpa is not None:
            criteria.append(StopAt(self.stop_at_mpa))
        return PositionJob(
            label=str(patch.name),
            source=self.source,
            patch=patch,
            settings=self.settings,
            criteria=tuple(criteria),
            with_fields=False,
        )
