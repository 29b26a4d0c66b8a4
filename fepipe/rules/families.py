"""The one list of the families of classes that [ice_class] takes.

Each is a folder of `rules`. Its `keys.py` has `Keys`, which the case's schema takes in, and its
`load_case.py` has `LOAD_CASE`, which is built on that schema. So the two are imported by name.
"""

from importlib import import_module

from fepipe.rules.class_keys import ClassKeys

FAMILIES = ("ice_class", "baltic")

KEYS: tuple[type[ClassKeys], ...] = tuple(
    import_module(f"fepipe.rules.{family}.keys").Keys for family in FAMILIES
)
CLASS_NAMES = tuple(name for keys in KEYS for name in keys.names)
REGIONS = tuple(dict.fromkeys(region for keys in KEYS for region in keys.regions))


def keys_of(name: str) -> type[ClassKeys]:
    """Return the keys of the family that has a class of this name."""
    return next(keys for keys in KEYS if name in keys.names)


def own_keys(table: ClassKeys) -> ClassKeys:
    """Return [ice_class], which has the keys of every family, as its own family's table."""
    keys = keys_of(table.name)
    values = {key: getattr(table, key) for key in keys.model_fields}
    return keys.model_construct(table.model_fields_set & set(values), **values)


def family_of(name: str) -> str:
    return FAMILIES[KEYS.index(keys_of(name))]
