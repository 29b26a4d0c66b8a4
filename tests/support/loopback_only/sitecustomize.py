"""dask finds its own address by aiming a socket at a public one. Processes of the tests must not.

With this folder on PYTHONPATH, a process knows its address, and ends if it leaves loopback.
"""

import importlib
import sys


def refuse(event, arguments):
    is_aimed = event in ("socket.connect", "socket.bind", "socket.sendto")
    if is_aimed and isinstance(address := arguments[1], tuple) and address[0] != "127.0.0.1":
        raise SystemExit(f"refused {event} {address}")


sys.addaudithook(refuse)
importlib.import_module("distributed.utils")._get_ip = lambda *_, **__: "127.0.0.1"
