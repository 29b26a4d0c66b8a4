"""What the assessment asks of anything that makes models: the parametric side, or another."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from fepipe.fem.structure import Floats
from fepipe.layout.description import Description
from fepipe.layout.layout import Layout
from fepipe.layout.mass import Mass
from fepipe.layout.patch import Patch
from fepipe.model.model import Model


class Variant(NamedTuple):
    """The same structure, modelled in another way on which its verdict should hold too."""

    id: str
    change: str  # in words
    source: "ModelSource"
    is_finer: bool = False


class ModelSource(Protocol):
    """A maker of models. It is a small frozen dataclass, since it travels to the workers.

    A stored result is known by the source's fields, so they must hold all that a model depends on.
    """

    @property
    def layout(self) -> Layout: ...

    @property
    def fine_size_mm(self) -> float:
        """The nominal size of the elements under a patch."""

    def model(self, patches: Sequence[Patch]) -> Model:
        """Build an unloaded model that is fine under these patches. With none it favours none."""

    def subdivided(self, model: Model, density: Floats, factor: float) -> "ModelSource":
        """Return a source with `factor` times the elements along each edge where a model works.

        `density` is the work in a unit volume of each of the model's shells.
        """

    def refined(self, fine: float, coarse: float = 1.0) -> "ModelSource":
        """Return the source with each of its two element sizes multiplied by a factor."""

    def other_imperfections(self) -> Iterator["ModelSource"]:
        """Yield the source with bows of the same height in other shapes, which may be weaker."""

    def variants(self) -> Iterator[Variant]:
        """Yield the models that a convergence study compares with this one."""

    def elements_at_most(self) -> float:
        """Return a generous count, from which the memory of a job is judged."""

    def refuse_oversized(self, patches: Sequence[Patch]) -> None:
        """Raise InputError if the model of one of these patches would be over the limit."""

    def mass(self) -> Mass: ...

    def description(self) -> Description:
        """Return the tables and drawings that the report shows of the structure."""

    def left_out(self) -> tuple[str, ...]:
        """Return what the real structure may have, and the model does not."""
