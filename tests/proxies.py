"""A real nginx on loopback, in front of a test's server."""

import contextlib
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.processes import ROOT, free_port, wait_until

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
_TEMPORARY = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


@contextlib.contextmanager
def nginx(servers, port):
    """`servers` is what stands in its `http` block. Yields the folder of its logs."""
    if not NGINX:
        pytest.skip("nginx is not installed")
    with tempfile.TemporaryDirectory(prefix="treefall-nginx-") as name:
        folder = Path(name)
        paths = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in _TEMPORARY)
        head = f"daemon off; master_process off; pid {folder}/pid; events {{}}"
        (folder / "conf").write_text(f"{head} http {{ access_log off; {paths}\n{servers}\n}}")
        process = subprocess.Popen([NGINX, "-p", folder, "-c", folder / "conf", "-e", folder / "errors.log"])
        try:
            wait_until(lambda: _listens(port) or process.poll() is not None, what="nginx to start")
            assert process.poll() is None, (folder / "errors.log").read_text()
            yield folder
        finally:
            process.kill()
            process.wait()


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def sample(upstream_url, port, certificate=None):
    """deploy/nginx.conf, moved to loopback. With no certificate and key, it speaks plain HTTP."""
    text = (ROOT / "deploy" / "nginx.conf").read_text()
    changes = {"127.0.0.1:8420": upstream_url.removeprefix("http://"), "/var/log/nginx/": ""}
    if certificate:
        changes["listen 443"] = f"listen 127.0.0.1:{port}"
        changes["/etc/ssl/certs/treefall.pem"], changes["/etc/ssl/private/treefall.key"] = map(str, certificate)
    else:
        changes |= {"listen 443 ssl http2": f"listen 127.0.0.1:{port}", " ssl_certificate": " # ssl_certificate"}
    for old, new in changes.items():
        assert old in text, old
        text = text.replace(old, new)
    return text


class Fronted:
    """A server as it is reached through a proxy. Only its address differs."""

    def __init__(self, server, port):
        self._server, self.url = server, f"http://127.0.0.1:{port}"

    def start(self):
        self._server.start()
        return self

    def __getattr__(self, name):
        return getattr(self._server, name)


@contextlib.contextmanager
def behind_the_sample(server):
    port = free_port()
    with nginx(sample(server.url, port), port):
        yield Fronted(server, port)


@contextlib.contextmanager
def behind_two_stock_proxies(server):
    """The inner one obeys X-Accel-Buffering but does not pass it on, so the outer one buffers the stream."""
    outer, inner = free_port(), free_port()
    hops = {outer: f"http://127.0.0.1:{inner}", inner: server.url}
    block = "server {{ listen 127.0.0.1:{}; location / {{ proxy_pass {}; proxy_set_header Host $http_host; }} }}"
    with nginx("\n".join(block.format(*hop) for hop in hops.items()), outer):
        yield Fronted(server, outer)
