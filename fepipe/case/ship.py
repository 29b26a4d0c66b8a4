"""Read a ship file, and make each of its sides a case that stands alone."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import Any, TypeVar

from fepipe.case.files.inline import named_file, with_files_inline
from fepipe.case.reader import parse_case
from fepipe.case.schema.root import Case
from fepipe.case.schema.ship import ShipFile
from fepipe.errors import InputError, input_from
from fepipe.inputs.kinds import MODEL, SHIP, SIDE, other_kind
from fepipe.inputs.problems import Key, Problem, refusal
from fepipe.inputs.reader import parse_tables
from fepipe.inputs.spelling import show, skeleton
from fepipe.inputs.syntax import parse_toml, plain_text
from fepipe.inputs.table import FORMAT, Table
from fepipe.inputs.text import TextFile, read_file
from fepipe.inputs.values import patch_name
from fepipe.rules.families import family_of, own_keys
from fepipe.rules.polar.formulas.hull import is_stern

_SHARED = ("ship", "ice_class", "material", "limits", "document")
# No two sides of one ship can differ in these, whether or not the ship file gives them.
_OF_THE_WHOLE_SHIP = (
    *("rules", "polar_class", "displacement_t", "icebreaker", "azimuth_thrusters", "stern_first"),
    *("upper_ice_waterline_m", "lower_ice_waterline_m", "power_kw", "breadth_m"),
)

Outcome = TypeVar("Outcome")
_Said = dict[tuple[Key, object], tuple[object, Path]]


@dataclass(frozen=True)
class SideFile:
    folder: str  # of its results, within the ship's
    path: Path
    file: TextFile  # with what the ship file gives written into it


@dataclass(frozen=True)
class WholeShip:
    path: Path
    file: TextFile
    tables: ShipFile

    def each_side(self, prepare: Callable[[SideFile], Outcome]) -> list[Outcome]:
        """Return what `prepare` makes of every side, or raise one error with all faults."""
        found, faults, said = [], [], _Said()
        shared, folders = parse_toml(self.file.text, str(self.path)), set[str]()
        stems = Counter(_stem(entry.file) for entry in self.tables.side)
        for number, entry in enumerate(self.tables.side, 1):
            try:
                with input_from(f"{self.path}: side[{number}].file"):
                    path = named_file(self.path.parent, entry.file)
                    folder = _folder(path, folders, is_shared=stems[_stem(entry.file)] > 1)
                side = SideFile(folder, path, _completed(path, shared))
                case = parse_case(side.file.text, str(path))
                problems = list(self._contradictions(case)) or list(_differences(case, path, said))
                if problems:
                    raise refusal(problems, str(path))
                found.append(prepare(side))
            except InputError as error:
                faults.append(str(error))
        if faults:
            raise InputError("\n".join(faults))
        return found

    def _contradictions(self, case: Case) -> Iterator[Problem]:
        pairs: list[tuple[Any, Table, Table]] = [
            ((name,), getattr(case, name), getattr(self.tables, name))
            for name in _SHARED
            if getattr(self.tables, name)
        ]
        steels = {skeleton(steel.name): steel for steel in self.tables.steel}
        pairs += [
            (("steel", number), own, steels[skeleton(own.name)])
            for number, own in enumerate(case.steel)
            if skeleton(own.name) in steels
        ]
        for home, own, ships in pairs:
            for key in sorted(ships.model_fields_set - ({"name"} if home[0] == "steel" else set())):
                if (value := getattr(own, key)) != (given := getattr(ships, key)):
                    found = (
                        "differs from" if isinstance(value, tuple) else f"{show(value)} contradicts"
                    )
                    what = "that" if isinstance(value, tuple) else show(given)
                    text = f"{found} {what} in {self.path.name}. Remove one, or make them agree."
                    yield Problem((*home, key), text)


def read_ship(path: Path) -> WholeShip | None:
    """Read a ship file, or return None if the file is of another kind."""
    file = read_file(path, SIDE.start)
    if other_kind(SIDE, parse_toml(file.text, str(path))) != SHIP:
        return None
    return WholeShip(path, file, parse_tables(file.text, str(path), ShipFile, lambda _: ()))


def _stem(file: str) -> str:
    return PureWindowsPath(file).stem.casefold()


def _folder(path: Path, taken: set[str], *, is_shared: bool) -> str:
    """Name a side's folder by its file's stem, after its parent's name if the stem is shared."""
    stem = f"{path.absolute().parent.name}-{path.stem}" if is_shared else path.stem
    try:
        name = patch_name(stem)
        if "." in name:  # it could be one of the ship's own files
            raise ValueError
    except ValueError:
        raise InputError(
            f"{show(stem)} cannot name the side's results folder. Rename the file, with up "
            "to 60 letters, digits, spaces, hyphens and underscores."
        ) from None
    if name.casefold() in taken:
        raise InputError(f"an earlier side's file is also called {path.stem}. Rename one of them.")
    taken.add(name.casefold())
    return name


def _completed(path: Path, shared: dict[str, Any]) -> TextFile:
    """Return a side's file with what the ship file adds, or its own bytes if that is nothing."""
    import tomlkit

    from fepipe.inputs.editing import cut_after, inline

    file = read_file(path)
    own = parse_toml(file.text, str(path))
    if other_kind(SIDE, own) not in (None, MODEL) or not own:
        parse_case(file.text, str(path))
    head, tail = cut_after(plain_text(file.text), [*_SHARED, "steel"])
    document = tomlkit.parse(head)
    for key, value in (("format", FORMAT), ("name", path.stem)):
        if key not in own:
            document[key] = value
    for name in (name for name in _SHARED if isinstance(own.get(name, {}), dict)):
        # The ship's title block replaces a side's, so that a new issue needs one file changed.
        kept = own.get(name, {}) if name != "document" else {}
        if missing := {k: v for k, v in shared.get(name, {}).items() if k not in kept}:
            if name in own:
                # Among dotted keys or in braces, a table's header would take in the keys after it.
                missing = {key: inline(value) for key, value in missing.items()}
            document.setdefault(name, tomlkit.table()).update(missing)
    if isinstance(steels := own.get("steel", []), list):
        known = {skeleton(str(each.get("name"))) for each in steels if isinstance(each, dict)}
        if missing_steels := [
            s for s in shared.get("steel", ()) if skeleton(s["name"]) not in known
        ]:
            document["steel"] = [*steels, *missing_steels]
    if document.unwrap() != parse_toml(head, str(path)):
        whole = "\n\n".join(filter(None, (tomlkit.dumps(document).rstrip(), tail)))
        file = TextFile(whole.encode(), whole, file.warnings)
    return with_files_inline(file, path)


def _of_the_ship(case: Case) -> Iterator[tuple[Key, object, object]]:
    """Yield each key that speaks of the whole ship, with its subject and its value."""
    ship, table = case.ship, case.ice_class
    yield from ((("ship", key), None, getattr(ship, key)) for key in _OF_THE_WHOLE_SHIP)
    if ship.stem_angle_deg:
        yield ("ship", "stem_angle_deg"), None, ship.stem_angle_deg
    if ship.bow_station:
        # On a stern that goes first, the stations are the stern's.
        end = "stern" if ship.stern_first and is_stern(ship.polar_region) else None
        rows = {tuple(each.model_dump().values()) for each in ship.bow_station}
        yield ("ship", "bow_station"), end, rows
        if ship.region in ("B", "BIi"):
            yield ("ship", "bulbous_bow"), "polar", ship.bulbous_bow
    if table:  # a ship may hold a class of each family, and have sides for each
        yield ("ice_class", "name"), family_of(table.name), table.name
        yield from own_keys(table).of_the_ship(ship.bulbous_bow)


def _differences(case: Case, path: Path, said: _Said) -> Iterator[Problem]:
    """Compare a side with what earlier ones have said of the ship, and note what it adds."""
    for key, subject, own in _of_the_ship(case):
        value, first = said.setdefault((key, subject), (own, path))
        if own == value:
            continue
        found = f"differs from that in {first.name}"
        if not isinstance(own, set):
            own, value = ("nothing" if each is None else show(each) for each in (own, value))
            found = f"is {own} here and {value} in {first.name}"
        yield Problem(key, f"{found}. Give it once, in the ship file.")
