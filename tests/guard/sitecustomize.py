"""Refuses every connection that is not to loopback. Python loads it by this name in each process the tests start."""

import os
import sys
from pathlib import Path

LOOPBACK = ("127.0.0.1", "localhost", "::1")


def stray_host(event, arguments):
    if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return None
    return None if host in LOOPBACK else host


def refuse(event, arguments):
    # Python calls this for every id(), open() and import, so it has to turn those away cheaply.
    if event.startswith("socket.") and (host := stray_host(event, arguments)):
        # Noted in a file as well, because the code under test may well catch the error.
        with Path(os.environ["STRAY_CONNECTIONS"]).open("a") as notes:
            notes.write(f"{host}\n")
        raise ConnectionRefusedError(f"Tests may only use loopback, not {host}")


sys.addaudithook(refuse)
