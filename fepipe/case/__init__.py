"""What the user writes: the case file, its reader and its templates."""

from fepipe.case.reader import parse_case, read_case
from fepipe.case.schema.root import Case
from fepipe.case.starters import TEMPLATES, template

__all__ = ["TEMPLATES", "Case", "parse_case", "read_case", "template"]
