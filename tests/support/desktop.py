"""A virtual screen, a browser, and other programs that tests start and stop."""

import contextlib
import os
import signal
import subprocess
import time

PATIENCE_S = 120


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, timeout=PATIENCE_S, check=True, **options)
    return done.stdout.decode()


@contextlib.contextmanager
def started(*command, **options):
    """The process and its children end with the block."""
    with subprocess.Popen(command, start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)


def until(condition, patience_s=PATIENCE_S):
    deadline = time.monotonic() + patience_s
    while not (found := condition()):
        assert time.monotonic() < deadline, "no answer"
        time.sleep(0.2)
    return found


@contextlib.contextmanager
def screen(*options):
    """Gives the value for DISPLAY."""
    server = "Xvfb", "-displayfd", "1", "-screen", "0", "1500x860x24", "-nolisten", "tcp"
    with started(*server, *options, "-noreset", stdout=subprocess.PIPE) as process:
        yield ":" + process.stdout.readline().decode().strip()


def chromium_flags(profile):
    """Keep it off the network and out of the user's profile. As root it has no sandbox."""
    flags = "--disable-gpu --disable-quic --no-first-run --disable-sync"
    flags += " --disable-background-networking --disable-component-update"
    flags += " --no-sandbox" if os.geteuid() == 0 else ""
    return [*flags.split(), f"--user-data-dir={profile}"]
