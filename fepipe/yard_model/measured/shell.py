"""The hull areas and the strakes of a mesh's shell, under one load case."""

import re
from collections.abc import Iterator

from fepipe.case import Case
from fepipe.errors import InputError
from fepipe.fem.structure import Indices
from fepipe.layout.rectangle import Interval, Rectangle
from fepipe.messages import message
from fepipe.side import Zone
from fepipe.side.context import SideContext
from fepipe.side.hull_areas import zones
from fepipe.side.strengthening import Areas, Strengthening
from fepipe.side.structure import TYPED_MM
from fepipe.yard_model.edges import components, groups
from fepipe.yard_model.found.structure import FoundStructure


def hull_areas(found: FoundStructure, case: Case, strengthening: Strengthening) -> Areas:
    """Place the areas by their heights as on any side, and then turn those into stations.

    Where a waterline is not straight in the flat layout, the area nearer the ice belt grows.
    """
    context = SideContext(case)
    try:
        areas = Areas(zones(context, strengthening.areas))
        context.stop_if_faulty()
        if strengthening.completed:
            areas = strengthening.completed(context, areas.zones)
    except InputError as error:
        text = re.sub(r"grillage\.(coordinates\.bottom_z_m|height_m):", "model.file:", str(error))
        raise InputError(text.replace("grillage.", "model.")) from None
    flat, base, belt = found.flat, context.axes.origin_z, areas.zones[0]

    def station(height: float) -> float:
        if not TYPED_MM < height < context.height - TYPED_MM:
            return 0.0 if height <= TYPED_MM else flat.height
        return flat.stations_at_height(found.work, base + height)[height >= belt.top]

    placed = (
        Zone(
            0.0,
            flat.length,
            station(z.bottom),
            station(z.top),
            z.region,
            z.is_strengthened,
            z.is_named,
        )
        for z in areas.zones
    )
    kept = tuple(zone for zone in placed if zone.top - zone.bottom > TYPED_MM)
    if not kept:
        raise InputError("model.ice_belt_m: no part of the shell lies between these heights.")
    band = areas.waterline_belt or (belt.bottom, belt.top)
    low, high = _beyond_the_edges(found, (base + band[0], base + band[1]))
    in_stations = (
        -low if low else station(band[0]),
        flat.height + high if high else station(band[1]),
    )
    return areas._replace(zones=kept, waterline_belt=in_stations if areas.waterline_belt else None)


def _beyond_the_edges(found: FoundStructure, band: Interval) -> Interval:
    """Return how far a band of heights passes the model's bottom edge, and its top edge."""
    z, beyond = found.work.points[:, 2], [0.0, 0.0]
    for cut in (cut for cut in found.cuts if not cut.is_centre_plane):
        if cut.name == "bottom":
            beyond[0] = max(beyond[0], float(z[cut.outline].max() - band[0]))
        elif cut.name == "top":
            beyond[1] = max(beyond[1], float(band[1] - z[cut.outline].min()))
    low, high = (round(each, 3) if each > TYPED_MM else 0.0 for each in beyond)
    return low, high


def plates_of_the_shell(
    found: FoundStructure, steel: Indices
) -> Iterator[tuple[Indices, Rectangle, str]]:
    """Yield each piece of the loaded shell that has one thickness and steel.

    It gives the rows of its elements in the flat shell, the stations round it, and its name.
    """
    work, flat = found.work, found.flat
    first, second = (each // 4 for each in found.edges.pairs)
    is_alike = (work.thickness[first] == work.thickness[second]) & (steel[first] == steel[second])
    is_alike &= found.is_shell[first] & found.is_shell[second]
    labels = components(len(steel), first[is_alike], second[is_alike])[flat.elements]
    for rows in groups(labels).values():
        stations, elements = flat.stations[rows].reshape(-1, 2), flat.elements[rows]
        (aft, bottom), (fore, top) = stations.min(axis=0).tolist(), stations.max(axis=0).tolist()
        number = work.shell_numbers.label(elements[work.shell_numbers.values[elements].argmin()])
        name = message("yard.numbered", part=message("part.plating"), number=number)
        yield rows, Rectangle(aft, fore, bottom, top), name
