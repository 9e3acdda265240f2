"""Prints a page in Debian's Firefox, which Playwright cannot drive, through Firefox's own Marionette protocol."""

import base64
import contextlib
import json
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from tests.processes import free_port, wait_until

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
A4 = {"width": 21.0, "height": 29.7}


class Marionette:
    """Each message is its length, a colon and JSON."""

    def __init__(self, connection):
        self._stream = connection.makefile("rwb")
        self._read()

    def _read(self):
        length = b"".join(iter(lambda: self._stream.read(1) or b":", b":"))
        return json.loads(self._stream.read(int(length)))

    def send(self, command, **arguments):
        message = json.dumps([0, 1, f"WebDriver:{command}", arguments]).encode()
        self._stream.write(b"%d:%b" % (len(message), message))
        self._stream.flush()
        _, _, error, answer = self._read()
        assert error is None, error
        return answer.get("value")


@contextlib.contextmanager
def open_firefox():
    port, unused = free_port(), free_port()
    # All but loopback goes to a proxy that is not there, so Firefox's own services reach nothing.
    settings = {"marionette.port": port, "network.proxy.type": 1, "network.proxy.failover_direct": False}
    for scheme in ("http", "ssl"):
        settings |= {f"network.proxy.{scheme}": "127.0.0.1", f"network.proxy.{scheme}_port": unused}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        lines = [f"user_pref({json.dumps(name)}, {json.dumps(value)});" for name, value in settings.items()]
        Path(profile, "user.js").write_text("\n".join(lines))
        command = [FIREFOX, "--headless", "--marionette", "--no-remote", "--profile", profile]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

        def connect():
            assert process.poll() is None, "Firefox ended"
            with contextlib.suppress(ConnectionRefusedError):
                return socket.create_connection(("127.0.0.1", port), timeout=120)

        try:
            with wait_until(connect, 120, "Firefox to start") as connection:
                yield Marionette(connection)
        finally:
            process.terminate()
            process.wait()


def print_in_firefox(*addresses):
    """Visits them in turn, and gives the last as a PDF once it has loaded."""
    with open_firefox() as firefox:
        firefox.send("NewSession")
        for address in addresses:
            firefox.send("Navigate", url=address)
        loaded = "return document.querySelector('main')?.ariaBusy === 'false'"
        wait_until(lambda: firefox.send("ExecuteScript", script=loaded, args=[]), 60, "the page to load")
        return base64.b64decode(firefox.send("Print", page=A4, background=True))
