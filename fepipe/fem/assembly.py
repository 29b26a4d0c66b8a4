"""Forces and tangent of the whole structure, with committed and trial state kept apart."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fepipe.fem import beam, shell_motion, shell_section
from fepipe.fem.lanes import LANES, batched, batches_of, by_element
from fepipe.fem.linear import sparsity
from fepipe.fem.rotations import turn_nodes
from fepipe.fem.shell_geometry import shell_geometry
from fepipe.fem.shell_section import plastic_strains
from fepipe.fem.structure import Flags, Floats, Indices, Structure
from fepipe.fem.supports import InclinedSupports

_AT_ONCE = 256 // LANES  # batches whose tangents fit in a core's cache
_FORCE_TASKS_PER_THREAD = 4  # yielded elements cost more, and stand together

Batches = list[Indices]  # some of the shells' batches, and then some of any beams'


@dataclass(frozen=True)
class Configuration:
    """Where the nodes are and how they have turned."""

    displacement: Floats  # (nodes, 6); the last three columns only sum the spins
    quaternions: Floats  # (nodes, 4)

    @classmethod
    def undeformed(cls, nodes: int) -> "Configuration":
        return cls(np.zeros((nodes, 6)), np.tile([1.0, 0.0, 0.0, 0.0], (nodes, 1)))

    def moved(self, increment: Floats) -> "Configuration":
        """Return the configuration after these translations and spins, six to a node."""
        increment = increment.reshape(-1, 6)
        turned = np.empty_like(self.quaternions)
        turn_nodes(self.quaternions, increment, turned)
        return Configuration(self.displacement + increment, turned)


@dataclass(frozen=True)
class ShellFields:
    """The largest values within each shell."""

    von_mises: Floats
    plastic_strain: Floats
    mid_plastic_strain: Floats


class _Group:
    """Elements of one kind in batches: constants, state and the kernel that evaluates them."""

    def __init__(
        self,
        table: NDArray[np.void],
        state: np.dtype[np.void],
        work: np.dtype[np.void],
        evaluate: Callable[..., None],
    ) -> None:
        self.constants, self._work, self._evaluate = batched(table), work, evaluate
        self.nodes = np.ascontiguousarray(table["nodes"])
        count, size = len(self.constants), 6 * self.nodes.shape[1]
        self.batches = np.arange(count)
        self._state = state
        self.forces = batches_of(count, np.dtype([("values", "f8", size)]))
        self._tangent = np.dtype([("values", "f8", (size, size))])

    def reset(self) -> None:
        self.trial = batches_of(len(self.batches), self._state)
        self.commit()

    def commit(self) -> None:
        """Keep the trial state of the batches that have yielded. A last slot serves all others."""
        self.yielded = np.flatnonzero(self.trial["yielded"].any(axis=1))
        self.slots = np.full(len(self.batches), len(self.yielded))
        self.slots[self.yielded] = np.arange(len(self.yielded))
        self.start = batches_of(len(self.yielded) + 1, self._state)  # plastic flow starts from this
        self.trial.take(self.yielded, out=self.start[:-1], mode="clip")
        self.committed, self.von_mises = self.start.copy(), self.trial["von_mises"].copy()

    def evaluate(
        self, chosen: Indices, at: Configuration, slots: Indices, large: bool, tangent: bool
    ) -> NDArray[np.void]:
        """Update the forces and trial state of some batches. Returns their tangents, if asked."""
        tangents = batches_of(len(chosen) if tangent else 0, self._tangent, zeroed=False)
        self._evaluate(
            chosen,
            self.constants,
            slots,
            self.start,
            self.trial,
            at.displacement,
            at.quaternions,
            large,
            batches_of(1, self._work),
            self.forces,
            tangents,
        )
        return tangents

    def of_elements(self, field: Floats, batches: Indices | slice = slice(None)) -> Floats:
        """Return a field of some batches element by element, with zero in the other batches."""
        whole = np.zeros((len(self.batches), *field.shape[1:]))
        whole[batches] = field
        return by_element(whole)[: len(self.nodes)]


class Assembly:
    """Evaluates a structure at trial configurations. Sums do not depend on the thread count."""

    def __init__(self, structure: Structure, threads: int = 1) -> None:
        self.structure = structure
        self.undeformed = Configuration.undeformed(len(structure.coordinates))
        self._shells = _Group(
            shell_geometry(structure),
            shell_section.STATE,
            shell_motion.WORK,
            shell_motion.evaluate_shells,
        )
        self._groups = [self._shells]
        if structure.beams is not None and len(structure.beams.nodes):
            constants = beam.beam_geometry(structure, structure.beams)
            self._groups.append(_Group(constants, beam.STATE, beam.WORK, beam.evaluate_beams))
        self.pattern = sparsity.Pattern(structure.coordinates, [g.nodes for g in self._groups])
        in_own_axes = structure.fixed.copy()
        in_own_axes[structure.inclined_nodes] = False
        self._supports = sparsity.Supports(self.pattern, in_own_axes)
        self._inclined_supports = InclinedSupports(self.pattern, structure)
        self.threads = threads
        self._matrix = np.empty((len(self.pattern.columns), 6, 6))
        self._pool = ThreadPoolExecutor(threads) if threads > 1 else None
        self.reset()

    def reset(self) -> None:
        """Forget all stress and plastic strain."""
        for group in self._groups:
            group.reset()
        self._flow = self._plastic_strains()  # in the last step

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown()

    def internal_force(self, at: Configuration, chosen: Batches | None = None) -> Floats:
        """Return the nodal forces, six to a node and at supports too, and set the trial state."""
        total = np.zeros(self.structure.fixed.shape)
        tasks = _FORCE_TASKS_PER_THREAD * self.threads
        for group, batches in self._with_batches(chosen):
            parts = np.array_split(batches, tasks) if self._pool else [batches]
            self._evaluate(group, parts, at, group.slots, tangent=False)
            sparsity.add_forces(batches, group.nodes, group.forces, total)
        return total.ravel()

    def tangent(
        self, at: Configuration, chosen: Batches | None = None, values: Floats | None = None
    ) -> Floats:
        """Return the symmetric algorithmic tangent in `pattern`, and set the trial state.

        It is added to `values`, if those are given.
        """
        if values is None:
            values = np.zeros((len(self.pattern.columns), 6, 6))
        return self._added(values, 1.0, at, chosen, is_virgin=False)

    def add_elastic(
        self, values: Floats, share: float = 1.0, chosen: Batches | None = None
    ) -> Floats:
        """Add a share of the unloaded structure's stiffness. This spoils the trial state."""
        return self._added(values, share, self.undeformed, chosen, is_virgin=True)

    def _added(
        self,
        values: Floats,
        share: float,
        at: Configuration,
        chosen: Batches | None,
        is_virgin: bool,
    ) -> Floats:
        at_once = 8 * self.threads if self._pool else 1
        groups = zip(self._with_batches(chosen), self.pattern.blocks, strict=True)
        for (group, every), blocks in groups:
            slots = np.full_like(group.slots, len(group.yielded)) if is_virgin else group.slots
            batches = [every[first : first + _AT_ONCE] for first in range(0, len(every), _AT_ONCE)]
            for first in range(0, len(batches), at_once):
                parts = batches[first : first + at_once]
                tangents = self._evaluate(group, parts, at, slots, tangent=True)
                for part, matrices in zip(parts, tangents, strict=True):
                    sparsity.add_tangents(part, group.nodes, blocks, share, matrices, values)
        self._inclined_supports.apply(values)
        self._supports.apply(values)
        return values

    def zero_matrix(self) -> Floats:
        """Return zeros in the memory of the last such matrix, since fresh memory is slow."""
        self._matrix.fill(0.0)
        return self._matrix

    def working_nodes(self, share: float) -> Flags:
        """Say which nodes have a shell that has yielded, or has this share of its yield stress."""
        shells, found = self._shells, np.zeros(self.pattern.nodes, bool)
        stress = shells.trial["von_mises"] / shells.constants["steel"][:, 2]
        works = (stress > share * min(stress.max(), 1.0)) | (shells.trial["yielded"] > 0)
        found[shells.nodes[by_element(works)[: len(shells.nodes)]]] = True
        for group in self._groups[1:]:
            found[group.nodes[group.of_elements(group.trial["yielded"]) > 0]] = True
        return found

    def batches_on(self, nodes: Flags) -> Batches:
        """Return the batches that have an element all of whose nodes are among these."""
        inside = (nodes[group.constants["nodes"]].all(axis=1) for group in self._groups)
        return [np.flatnonzero(each.any(axis=1)) for each in inside]

    def other_batches(self, chosen: Batches) -> Batches:
        return [np.setdiff1d(group.batches, own) for group, own in self._with_batches(chosen)]

    def nodes_of(self, chosen: Batches) -> Flags:
        found = np.zeros(self.pattern.nodes, bool)
        for group, batches in self._with_batches(chosen):
            found[group.constants["nodes"][batches]] = True
        return found

    def yields_in(self, chosen: Batches) -> bool:
        """Say whether any of these batches has yielded in the trial state."""
        return any(group.trial["yielded"][own].any() for group, own in self._with_batches(chosen))

    def _with_batches(self, chosen: Batches | None) -> Iterator[tuple[_Group, Indices]]:
        return zip(self._groups, chosen or [group.batches for group in self._groups], strict=True)

    def commit(self) -> None:
        """Accept the state of the last evaluation."""
        shells = self._shells
        slots, start, before = shells.slots, shells.start, shells.committed
        for group in self._groups:
            group.commit()
        slots, end = slots[shells.yielded], self._plastic_strains()
        self._flow = end - plastic_strains(before)[slots]
        # A point that did not flow in this step carries nothing on into the next.
        self._flow *= end[:, 3:] > plastic_strains(start)[slots, 3:]

    def plan_step(self, over_last: float) -> None:
        """Integrate plastic flow to second order, in a step this many times as long as the last.

        The two-step backward formula is backward Euler from a state that has gone on flowing.
        A ratio of zero gives backward Euler itself.
        """
        share = over_last**2 / (1 + 2 * over_last)
        plastic_strains(self._shells.start)[:-1] = self._plastic_strains() + share * self._flow

    def last_flow(self, among: Flags | None = None) -> tuple[float, float]:
        """Return the last step's and the total mid-surface plastic strain, weighted by work."""
        shells, flowing = self._shells.constants, self._shells.yielded
        step = self._flow[:, 3, shell_section.MID_LAYER]
        whole = self._equivalent_strain()[:, shell_section.MID_LAYER]
        work = step * shells["weight"][flowing] * shells["thickness"][flowing, None]
        if among is not None:  # these shells alone
            work *= np.resize(among, (len(shells), 1, LANES))[flowing]
        work /= max(work.sum(), 1e-300)
        return float((work * step).sum()), float((work * whole).sum())

    def revert(self) -> None:
        """Forget the starting guesses that a failed iteration left in the shells."""
        self._shells.trial["modes"] = self._shells.committed["modes"][self._shells.slots]

    def first_yields(self, linear: Floats) -> Floats:
        """Return the multiple of a linear solution at which each unstrained shell first yields."""
        structure = self.structure
        tiny = structure.tiny_share(linear)
        self.internal_force(self.undeformed.moved(tiny * linear))
        stress = self._shells.of_elements(self._shells.trial["von_mises"])
        strength = np.array([steel.yield_stress for steel in structure.steels])
        with np.errstate(divide="ignore"):  # a shell with no stress never yields
            return np.asarray(tiny / (stress / strength[structure.shells.steel]))

    def shell_fields(self) -> ShellFields:
        """Return the stress and plastic strain of the committed state."""
        shells, equivalent = self._shells, self._equivalent_strain()
        return ShellFields(
            shells.of_elements(shells.von_mises),
            shells.of_elements(equivalent.max(axis=(1, 2)), shells.yielded),
            shells.of_elements(equivalent[:, shell_section.MID_LAYER].max(axis=1), shells.yielded),
        )

    @property
    def has_yielded(self) -> bool:
        return any(len(group.yielded) for group in self._groups)

    def mean_plastic_strain(self) -> Floats:
        """Return the mean equivalent plastic strain of each shell's mid-surface."""
        middle = self._equivalent_strain()[:, shell_section.MID_LAYER]
        return self._shells.of_elements(middle.mean(axis=1), self._shells.yielded)

    def membrane_plastic_strain(self) -> Floats:
        """Return each shell's mean mid-surface plastic strain, as a tensor in undeformed axes."""
        shells = self._shells
        middle = self._plastic_strains()[:, :, shell_section.MID_LAYER]
        mean = shells.of_elements(middle.mean(axis=2), shells.yielded)
        local = mean[:, [[0, 2], [2, 1]]] * [[1, 0.5], [0.5, 1]]
        axes = shells.of_elements(shells.constants["frame"][:, :2])
        return np.asarray(axes.swapaxes(1, 2) @ local @ axes)

    def plastic_work(self) -> Floats:
        """Return the work that each shell has dissipated, leaving hardening aside, in N mm."""
        shells = self._shells.constants[self._shells.yielded]
        mean = np.tensordot(self._equivalent_strain(), shell_section.LAYER_SHARE, (1, 0))
        strength = np.nan_to_num(shells["steel"][:, 2], posinf=0.0)
        work = (mean * shells["weight"]).sum(axis=1) * shells["thickness"] * strength
        return self._shells.of_elements(work, self._shells.yielded)

    def _equivalent_strain(self) -> Floats:
        """Return the yielded batches' plastic strain, as (batch, layer, Gauss point, lane)."""
        return self._plastic_strains()[:, 3]

    def _plastic_strains(self) -> Floats:
        return plastic_strains(self._shells.committed)[:-1]

    def _evaluate(
        self, group: _Group, parts: list[Indices], at: Configuration, slots: Indices, tangent: bool
    ) -> list[NDArray[np.void]]:
        apply = self._pool.map if self._pool else map
        large = self.structure.large_displacement
        return list(apply(lambda part: group.evaluate(part, at, slots, large, tangent), parts))
