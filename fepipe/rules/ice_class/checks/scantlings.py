"""The formulas of the Register's classes, on every loaded panel and member."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

from fepipe.inputs.profiles.profile import Profile, ProfileKind
from fepipe.rules.finding import Finding, round_up, with_remedy
from fepipe.rules.framing.measured_side import MeasuredSide
from fepipe.rules.framing.openings import opening_checks
from fepipe.rules.framing.primaries import PrimarySpan, primary_spans
from fepipe.rules.framing.remedies import Demand, remedy_for
from fepipe.rules.framing.scantlings import Scantlings
from fepipe.rules.framing.spans import Panel, Span
from fepipe.rules.framing.web_panels import web_panels
from fepipe.rules.ice_class.checks import details, frames, layout, primaries
from fepipe.rules.ice_class.checks.context import (
    MM_PER_CM,
    Context,
    Fitted,
    corroborated,
    sufficient,
)
from fepipe.rules.ice_class.formulas import frames as frame_formulas
from fepipe.rules.ice_class.formulas.plating import net_thickness
from fepipe.rules.result import Check, Remedy
from fepipe.rules.working import Working
from fepipe.side import Member, Strake
from fepipe.side.members import foot
from fepipe.units import MM_PER_M

Formulas = Callable[[Fitted], Iterable[Finding]]

_OF_FRAMES = 0.8  # a distributing stringer's height over the frames' (3.10.4.4.8)


class RegisterScantlings(Scantlings):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.context = context

    def checks(self, *, remedies: bool) -> Iterator[Check]:
        for check in super().checks(remedies=remedies):
            if remedies and check.remedy is None and check.required and check.id != "frame.support":
                # No profile within the search is enough, so the remedy is the value to reach.
                least = Remedy("value", round_up(check.required, 1.0), check.unit)
                [check] = with_remedy([check], least)
            yield check
        yield from layout.spacing_checks(self.context, self.spans)
        yield from opening_checks(self.context, "3.10.2.4.8", in_decks=True)
        yield from layout.plated_structure_checks(self.context)
        yield from layout.support_checks(self.context)
        yield from layout.inner_side_checks(self.context, self.members)
        yield from layout.web_angle_checks(self.context, self.members)
        yield from details.detail_checks(self.context, self.spans)

    def remedy(
        self, group: Sequence[Member], strength: Sequence[Demand], proportions: Sequence[Demand]
    ) -> Remedy | None:
        """Offer a tee where the member's own kind has no profile that passes, as no flat bar does.

        If it can, a frame stays low enough for the members that carry it to pass too.
        """
        first, limits = group[0], [proportions]
        crossing = (each for member in group for each in self.side.crossing_primaries(member))
        heights = [each.section.web_height_mm for each in crossing if not each.is_plated_structure]
        if first.kind == "frame" and heights:
            low = self._demand(first, partial(primaries.frame_height, min(heights)), ())
            limits.insert(0, [*proportions, low])
        kinds: tuple[ProfileKind, ...] = (
            ("T",) if first.given.kind == "FB" else (first.given.kind, "T")
        )
        found = (
            remedy_for(self.side, group, strength, each, kind)
            for each in limits
            for kind in dict.fromkeys(kinds)
        )
        return next(filter(None, found), None)

    def unmet(self) -> list[Check]:
        """Leave out the checks that stay inconclusive whatever the size is."""
        return [
            each
            for each in super().unmet()
            if not each.id.startswith(("deck.", "bulkhead.", "inner_side."))
            and not each.id.endswith(".web_angle")
        ]

    def plating(self, strake: Strake, panel: Panel) -> Iterator[Finding]:
        length = min((panel.span, *(cut for _, cut in panel.ties)))
        for load in self.context.loads(panel.region):
            c = min(length, load.b) if self.context.is_transverse else length
            work = net_thickness(a=panel.spacing, c=c, p=load.p, reh=strake.steel.yield_mpa)
            workings = [work]
            if strake.addition:
                workings.append(Working(s0=work.value, ds0=strake.addition))
                workings[-1].let("s", "s0 + ds0", work.value + strake.addition, "mm")
            wear = (each for each in self.side.values if each.value == strake.addition)
            yield Finding(
                "plating.net_thickness",
                "3.10.4.1",
                work.value,
                strake.thickness,
                "mm",
                tuple(workings),
                (*load.values, *wear, corroborated("3.10.4.1", 15.8)),
                (strake.name,),
                panel.region,
            )

    def frame_duties(self, frame: Member, span: Span) -> Iterator[frames.FrameDuty]:
        for setting in self._settings.get((frame.section, span), ()):
            yield frames.FrameDuty(self.context, frame, span, setting)

    def primary_demands(
        self, member: Member, span: PrimarySpan, names: tuple[str, ...]
    ) -> Iterator[Demand]:
        context = self.context
        if member.kind == "stringer" and member.is_plate and not context.is_transverse:
            return  # it is a platform
        z = sum(span.z_m) / 2 * MM_PER_M - self.side.axes.origin_z
        labels = {
            load: label for label in span.regions[::-1] for load in context.framing_loads(label, z)
        }
        for load, label in labels.items():
            duty = primaries.PrimaryDuty(context, member, span, load, self._frames_spare)
            if whole := self._around_insert(member):
                yield self._demand(member, partial(_in_whole, duty, whole), names, label)
            else:
                yield self._demand(member, duty.findings, names, label)

    def proportions(self, group: Sequence[Member]) -> Iterator[Demand]:
        first, names = group[0], tuple(dict.fromkeys(each.name for each in group))
        if first.kind == "distributing_stringer":
            yield self._demand(first, partial(self._distributing, group), names)
        elif first.kind == "frame" or (first.kind == "stringer" and not self.context.is_transverse):
            for around in () if first.is_plate else self._surroundings(group):
                formulas = partial(frames.frame_proportions, self.context, first, around)
                yield self._demand(first, formulas, names)
        else:
            yield from self._primary_proportions(group, names)

    def _primary_proportions(
        self, group: Sequence[Member], names: tuple[str, ...]
    ) -> Iterator[Demand]:
        context, first = self.context, group[0]
        wholes = [context.pieces[each] for each in group]
        stiffened = {
            each.member
            for each in self.side.web_stiffeners
            for zone in self.side.zones_over(foot(each.member, each.stations))
            if each.runs_across and context.loads(zone.region)
        }
        heights = (context.fitted(each, each.section).h for each in self._frames_across(group))
        if not self._around_insert(first):
            is_read, frames_cm = not isinstance(self.side, MeasuredSide), max(heights, default=0.0)
            is_stiffened = stiffened.issuperset(wholes) if is_read else None
            formulas = partial(primaries.flange_findings, first, is_stiffened, frames_cm)
            yield self._demand(first, formulas, names)
        panels = dict.fromkeys(panel for each in group for panel in web_panels(context, each))
        yield self._demand(first, partial(primaries.web_findings, first, tuple(panels)), names)

    def _demand(
        self, member: Member, formulas: Formulas, names: tuple[str, ...], label: str | None = None
    ) -> Demand:
        def demand(net: Profile) -> Iterator[Finding]:
            found = self.context.judged(member, formulas, net)
            return (replace(each, members=names, region=label) for each in found)

        return demand

    def _around_insert(self, piece: Member) -> Fitted | None:
        """Return the whole member's section, if the piece is an insert in a flanged one."""
        whole = self.context.pieces[piece]
        is_insert = piece.is_plate and not whole.is_plate
        return self.context.fitted(whole, whole.section) if is_insert else None

    def _surroundings(self, group: Sequence[Member]) -> Iterable[frames.Surroundings]:
        context = self.context
        if group[0].kind == "stringer":
            return dict.fromkeys(
                frames.Surroundings(
                    s.frame_spacing or s.spacing, s.length, context.shell_mm(s.strakes)
                )
                for each in group
                for s in primary_spans(context, each)
            )
        spans = (s for each in group for s in self.spans.spans[each] if context.loads(s.region))
        found = dict.fromkeys(frames.surroundings(context, span) for span in spans)
        return [each for each in found if not any(other.is_worse(each) for other in found)]

    def _frames_across(self, group: Sequence[Member]) -> list[Member]:
        loaded = set(self.members)
        crossing = (other for each in group for other in self.side.crossing(each))
        return [each for each in dict.fromkeys(crossing) if each.kind == "frame" and each in loaded]

    def _distributing(self, group: Sequence[Member], fitted: Fitted) -> Iterator[Finding]:
        """Compare a distributing stringer with the frames that it ties."""
        if not (crossed := self._frames_across(group)):
            return
        frames_mm = MM_PER_CM * max(self.context.fitted(each, each.section).h for each in crossed)
        work = Working(h_frame=frames_mm)
        least = work.let("h", "0.8*h_frame", _OF_FRAMES * frames_mm, "mm")
        name, height = "distributing_stringer", fitted.h * MM_PER_CM
        yield Finding(f"{name}.web_height", "3.10.4.4.8", least, height, "mm", (work,))
        sections = {each.section for each in crossed}
        webs = (f for s in sections for f in self._of_frames[s] if f.id == "frame.web_thickness")
        if web := max(webs, key=lambda each: each.required or 0.0, default=None):
            found = Finding(
                f"{name}.web_thickness", "3.10.4.4.9", web.required, fitted.tw, "mm", web.workings
            )
            yield sufficient(found, (web.required or 0.0) / frame_formulas.KS)

    @cached_property
    def _settings(self) -> dict[tuple[Profile, Span], list[frames.Setting]]:
        return frames.settings(self.context, self.spans)

    @cached_property
    def _of_frames(self) -> dict[Profile, list[Finding]]:
        """The findings on each section of frame, from which the other members' demands follow."""
        groups: dict[Profile, list[Member]] = {}
        for frame in self.members:
            if frame.kind == "frame":
                groups.setdefault(frame.section, []).append(frame)
        return {
            section: [
                finding
                for demand in (*self._strength(group), *self.proportions(group))
                for finding in demand(section)
            ]
            for section, group in groups.items()
        }

    @cached_property
    def _frames_spare(self) -> tuple[float, float]:
        """The full route's psi and gamma, where each section of frame is used most."""

        def used(name: str) -> float:
            most = (
                max((each.utilisation or 1.0 for each in found if each.id == name), default=1.0)
                for found in self._of_frames.values()
            )
            return min((*most, 1.0))

        psi = frame_formulas.K * frame_formulas.OMEGA / used("frame.plastic_modulus")
        return psi, used("frame.shear_area") / frame_formulas.WEB_RESERVE


def _in_whole(duty: primaries.PrimaryDuty, whole: Fitted, insert: Fitted) -> Iterator[Finding]:
    """Judge an insert as the whole web of its member, under that member's flange."""
    profile = replace(whole.profile, web_thickness_mm=insert.tw)
    return duty.findings(replace(whole, profile=profile, ds=insert.ds))
