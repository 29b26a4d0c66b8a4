"""One module for each command. Each imports only what it needs, to keep start-up short."""

import os

PathLike = str | os.PathLike[str]
