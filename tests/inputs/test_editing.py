"""An edit changes its own lines and no others."""

import tomllib

import pytest

from fepipe.inputs.editing import cut_after, with_values

TEXT = '''# The title
name = """
[not.a.table]
# nor a comment
"""

[ship]
region = "Mi"

# The first change
[[side.member]]
size = 1  # as drawn
offsets = [
  [1, 2],
  # a row
  [3, 4]
]

[side]
frames = { size = 2 }
plating.size = 3
strake = [{ size = 4 }, { size = 5 }]

  # The second change
  [[ side . member ]]
# its size
size = 6
# The end'''


@pytest.mark.parametrize(
    ("key", "old"),
    [
        (("member", 0), 1),
        (("frames",), 2),
        (("plating",), 3),
        (("strake", 1), 5),
        (("member", 1), 6),
    ],
)
def test_only_the_value_changes(key, old):
    edited = with_values(TEXT, {("side", *key, "size"): 9.5})
    assert edited == TEXT.replace(f"size = {old}", "size = 9.5")


def test_a_cut_leaves_a_comment_with_its_table():
    head, tail = cut_after(TEXT, ["ship"])
    assert head + tail == TEXT and tail.startswith("# The first change")
    assert list(tomllib.loads(cut_after(TEXT, ["material"])[0])) == ["name"]
