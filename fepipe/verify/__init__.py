"""Published benchmarks, shared by the tests and the verification table."""
