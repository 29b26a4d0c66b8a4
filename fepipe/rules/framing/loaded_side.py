"""A side, and the members of it that the ice loads."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.member import PLATED_KINDS
from fepipe.rules.framing.spans import Spans
from fepipe.side import Member, Side, WebInsert
from fepipe.side.carriers import carriers
from fepipe.side.members import foot
from fepipe.side.net import with_addition


class LoadedSide:
    def __init__(self, side: Side, regions: Iterable[str]) -> None:
        """`regions` are the labels of the areas in which the rule loads the members."""
        self.side, self.regions = side, frozenset(regions)

    def checked_members(self, spans: Spans) -> list[Member]:
        """Return the loaded frames, and then each piece of the loaded stringers and web frames."""
        frames = [
            frame
            for frame, own in spans.spans.items()
            if any(span.region in self.regions for span in own)
        ]
        left_out = ("frame", *PLATED_KINDS)
        others = (each for each in self.pieces.items() if each[1].kind not in left_out)
        return frames + [piece for piece, member in others if self.is_in_ice(member)]

    @cached_property
    def carriers(self) -> frozenset[Member]:
        """The primary members on which the loaded frames and plating rest."""
        zones = (zone for zone in self.side.zones if zone.region in self.regions)
        return frozenset(member for zone in zones for member in carriers(self.side, zone))

    def is_in_ice(self, member: Member) -> bool:
        zones = self.side.zones_over(foot(member))
        return member in self.carriers or any(zone.region in self.regions for zone in zones)

    @cached_property
    def pieces(self) -> dict[Member, Member]:
        """Each part of a member that has plates of its own, with the whole member."""
        found = {piece: member for member in self.side.members for piece in member.sections}
        return found | {_as_piece(each): each.member for each in self.side.web_inserts}


def _as_piece(insert: WebInsert) -> Member:
    """Return an insert as a member that is a web alone, with the flange supporting its edge."""
    member, height = insert.member, insert.member.section.web_height_mm
    return replace(
        member,
        name=insert.name,
        start=insert.stations[0],
        end=insert.stations[1],
        section=Profile("FB", height, insert.thickness),
        given=Profile("FB", height, insert.given_thickness),
        steel=insert.steel,
        corrosion_addition=insert.addition,
        is_gauged=insert.is_gauged,
        has_ungauged_web=False,
        is_plate=member.is_plate or member.is_flanged,
        pieces=(),
    )


def as_built(net: Profile, member: Member) -> Profile:
    """Put the addition back, for a rule that takes members as built. Gauged plates have none."""
    built = with_addition(net, member.corrosion_addition)
    if member.has_ungauged_web:
        return replace(net, web_thickness_mm=built.web_thickness_mm)
    return net if member.is_gauged else built


def identical(members: Iterable[Member]) -> list[list[Member]]:
    """Group the members that have the same kind, section and steel."""
    groups: dict[object, list[Member]] = {}
    for member in members:
        key = (member.kind, member.section, member.given, member.steel, member.corrosion_addition)
        groups.setdefault((*key, member.is_gauged, member.has_ungauged_web), []).append(member)
    return list(groups.values())
