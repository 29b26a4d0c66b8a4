"""Resolve a case into its side."""

from fepipe.case import Case
from fepipe.side.axes import to_mm
from fepipe.side.members import Member, Steel
from fepipe.side.structure import Side, Strake, Zone


def build_side(case: Case) -> Side:
    from fepipe.checks.scantlings import net_scantlings
    from fepipe.model.side import Side as Plain

    plain, net, grillage = Plain.from_case(case), net_scantlings(case), case.grillage
    steel = Steel("default", case.material.yield_mpa)

    def member(m):
        table = m.kind + "s"
        return Member(
            m.name,
            f"grillage.{table}",
            m.kind,
            m.direction,
            m.position,
            0.0,
            plain.length_of(m),
            getattr(net, table),
            getattr(grillage, table).profile,
            steel,
        )

    given = grillage.plating.thickness_mm
    return Side(
        to_mm(grillage.length_m),
        plain.height,
        (Zone(case.ship.region, *plain.ice_belt),),
        (
            Strake(
                "plating",
                "grillage.plating",
                0.0,
                plain.height,
                net.plating_mm,
                given,
                steel,
                given - net.plating_mm,
            ),
        ),
        plain.frame_direction,
        tuple(map(member, plain.members)),
        omitted_frames=tuple(map(member, plain.omitted_frames)),
        values=net.values,
        warnings=net.warnings,
    )
