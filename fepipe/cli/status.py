"""Exit statuses."""

EXIT_STATUS = {"pass": 0, "fail": 1, "inconclusive": 3}
BAD_INPUT, INTERNAL_ERROR, INTERRUPTED = 2, 3, 130
