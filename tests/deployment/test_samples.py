"""The sample nginx configuration, on a real nginx, and the sample systemd unit."""

import shutil
import ssl
import subprocess
import sys

import httpx
import pytest

from tests.calls import change, edit, event, listen, ok, store
from tests.processes import ROOT, free_port
from tests.proxies import nginx, sample


def test_nginx_carries_streams_and_uploads_over_tls_and_logs_no_secret(installation, server, tmp_path):
    certificate, port = (tmp_path / "certificate", tmp_path / "key"), free_port()
    subject = ["-subj", "/CN=localhost", "-addext", "subjectAltName=IP:127.0.0.1"]
    request = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", *subject]
    subprocess.run([*request, "-out", certificate[0], "-keyout", certificate[1]], check=True, capture_output=True)
    with (
        nginx(sample(server.url, port, certificate), port) as logs,
        httpx.Client(
            base_url=f"https://127.0.0.1:{port}/api/v1",
            headers={"Authorization": f"Bearer {installation.secret('ada')}"},
            verify=ssl.create_default_context(cafile=certificate[0]),
            timeout=60,
        ) as api,
    ):
        path = store(api)
        with listen(api, path) as events:
            saved = ok(edit(api, path, change("events", "e", None, event("E"))))
            assert events.next("edit") == saved
        padded = b'{"name": "Large"' + b" " * (2 << 20) + b"}"  # stock nginx takes 1 MB
        assert api.post("/models", content=padded).status_code == 201
        link = ok(api.put(f"{path}/link"))["url"]
        assert link.startswith(f"https://127.0.0.1:{port}/shared/")
        assert "Secure" in api.get(link).headers["set-cookie"]
        ok(api.get(path))
        logged = "".join(file.read_text() for file in logs.glob("*.log"))
    assert f"{path}/link" in logged
    assert link.rsplit("/", 1)[1] not in logged


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd-analyze is not installed")
def test_systemd_finds_no_fault_in_the_unit(tmp_path):
    unit = (ROOT / "deploy" / "treefall.service").read_text()
    (tmp_path / "treefall.service").write_text(unit.replace("=/opt/treefall/bin/treefall", f"={sys.executable} -m app"))
    done = subprocess.run(["systemd-analyze", "verify", tmp_path / "treefall.service"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "treefall.service" not in done.stderr
