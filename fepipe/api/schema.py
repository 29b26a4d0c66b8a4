"""The JSON Schema of each kind of input file."""

import json

from fepipe.case import Case
from fepipe.case.schema.model import ModelCase
from fepipe.case.schema.ship import ShipFile
from fepipe.deck.schema import DeckCase
from fepipe.inputs.json_schema import json_schema
from fepipe.passport.schema import PassportCase
from fepipe.power.schema import PowerCase

ROOTS = {
    root.file_kind.name: root
    for root in (Case, ModelCase, ShipFile, DeckCase, PowerCase, PassportCase)
}


def schema_text(kind: str) -> str:
    return json.dumps(json_schema(ROOTS[kind], f"fepipe {kind} file, format 1"), indent=1) + "\n"
