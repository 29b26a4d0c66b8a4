"""`python -m fepipe`."""

from fepipe.cli.program import as_process

if __name__ == "__main__":
    as_process()
