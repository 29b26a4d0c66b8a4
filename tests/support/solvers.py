"""The linear solvers that this installation has."""

from fepipe.fem.linear import pardiso

SOLVERS = ("auto", *(["pardiso"] if pardiso.library() else []))
