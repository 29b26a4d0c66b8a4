"""Every encoding that the manual promises reads, however little text there is to go by."""

from pathlib import Path

import pytest
import stand_in

import fepipe
from fepipe.inputs.text import decode

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"]
LETTERS = [*map(chr, range(ord("А"), ord("я") + 1)), "Ё", "ё"]


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(
    "text",
    ["x,z,name\r\n2.4,3,{}1", "x\tz\tname\n7.49\t8\t{}-2\n", "{};z\n1;2\n", 'a = "FB 240{}18"'],
)
def test_a_short_file_with_one_cyrillic_letter(text, encoding):
    for written in map(text.format, LETTERS):
        read = decode(written.encode(encoding), Path("a"))
        assert (read.text, bool(read.warnings)) == (written, encoding == "cp1251")


def test_windows_1252_comes_out_as_1251_and_that_is_said(tmp_path):
    (path := tmp_path / "side.toml").write_bytes(stand_in.case_text(name="Pitkä").encode("cp1252"))
    result = fepipe.check(path)
    assert result.name == "Pitkд"
    assert "side.toml is not in UTF-8, and is read as Windows-1251" in result.warnings[0]
