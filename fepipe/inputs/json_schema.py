"""A file's tables as a JSON Schema, with which editors complete keys and flag slips."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from fepipe.inputs.coordinates import parse_coordinate
from fepipe.inputs.profiles.notation import parse_profile
from fepipe.inputs.table import Table
from fepipe.inputs.values import Described, one_or_many

_PARSED: dict[object, JsonSchemaValue] = {
    parse_profile: {"type": "string", "examples": ["FB 240x18", "HP 260x12", "T 590x14 + 200x20"]},
    parse_coordinate: {"type": ["number", "string"], "examples": [2.4, "#104", "#104+0.2"]},
}


def json_schema(root: type[Table], title: str) -> JsonSchemaValue:
    """Return the schema in draft 7, since TOML editors lag behind the later drafts."""
    schema = root.model_json_schema(
        schema_generator=_Generator, ref_template="#/definitions/{model}"
    )
    definitions = schema.pop("$defs")
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": title}
    return {**head, **schema, "definitions": definitions}


class _Generator(GenerateJsonSchema):
    def function_before_schema(self, schema: Any) -> JsonSchemaValue:
        inner, check = self.generate_inner(schema["schema"]), schema["function"]["function"]
        if check is one_or_many:
            return {"anyOf": [inner["items"], inner]}
        return inner | check.keywords if isinstance(check, Described) else inner

    def function_plain_schema(self, schema: Any) -> JsonSchemaValue:
        return dict(_PARSED[schema["function"]["function"]])

    def nullable_schema(self, schema: Any) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])  # TOML has no null

    def default_schema(self, schema: Any) -> JsonSchemaValue:
        if schema.get("default") in (None, ()):
            return self.generate_inner(schema["schema"])
        return super().default_schema(schema)

    def tuple_schema(self, schema: Any) -> JsonSchemaValue:
        """Describe a list. It holds one kind of entry, and its validator gives the count."""
        return {"type": "array", "items": self.generate_inner(schema["items_schema"][0])}

    def model_schema(self, schema: Any) -> JsonSchemaValue:
        table = super().model_schema(schema)
        # Class names and docstrings are written for the code's readers.
        return {key: each for key, each in table.items() if key not in ("title", "description")}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def sort(self, value: JsonSchemaValue, parent_key: str | None = None) -> JsonSchemaValue:
        return value  # keys stay in the order of the manual
