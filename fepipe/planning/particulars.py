"""The particulars that a result keeps of its case."""

from fepipe.case import Case
from fepipe.inputs.grades import grade_strength, parse_grade
from fepipe.inputs.spelling import skeleton
from fepipe.model.modelling import Modelling
from fepipe.results.particulars import Particulars, SteelProperties


def particulars_of(case: Case, source: Modelling | None) -> Particulars:
    """Return the case's particulars. Without a `source` they have no mesh sizes."""
    yields = {steel.name: steel.yield_mpa for steel in case.steel}
    known = set(map(skeleton, yields))
    named = (value for key, value in case.grillage.walk() if key == "steel" and value)
    yields |= {parse_grade(n): grade_strength(n) for n in named if skeleton(n) not in known}
    main = case.material.model_dump()
    others = (main | {"name": n, "grade": None, "yield_mpa": mpa} for n, mpa in yields.items())
    tables = {"ship", "ice_class", "hull_girder", "document", "limits", "analysis"}
    return Particulars(
        **case.model_dump(mode="json", include=tables, exclude_none=True),
        drawings=case.drawings,
        steels=tuple(SteelProperties(**each) for each in (main, *others)),
        mesh_sizes_mm=(source.mesh.fine, source.mesh.coarse) if source else (),
    )
