"""`python -m fepipe`."""

import sys

from fepipe.cli import main

if __name__ == "__main__":
    sys.exit(main())
