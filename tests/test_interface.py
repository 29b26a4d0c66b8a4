"""A program that follows a release's manual keeps working. test_format_1 covers results."""

import interface


def test_nothing_that_was_released_is_gone(tmp_path):
    assert len(interface.released()) > 100
    assert sorted(interface.released() - interface.facts(tmp_path)) == []
