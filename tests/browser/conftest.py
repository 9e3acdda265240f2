"""A real server and Chromium. A test fails if a page logs an error or asks anything of another host."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.installation import ADMIN, PASSWORD, Installation
from tests.processes import ROOT, Server, find_chromium, launch_chromium
from tests.proxies import behind_the_sample

STATIC = ROOT / "static"
AXE = STATIC / "node_modules" / "axe-core" / "axe.min.js"

expect.set_options(timeout=20_000)


def _npm(*arguments):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    command = [shutil.which("npm", path=path), *arguments]
    done = subprocess.run(command, cwd=STATIC, env={**os.environ, "PATH": path}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="session")
def bundle():
    if not AXE.exists():
        _npm("ci")
    sources = [*(STATIC / "src").rglob("*"), STATIC / "build.mjs", STATIC / "package-lock.json"]
    built = [STATIC / "dist" / f"{page.parent.name}.js" for page in (STATIC / "src" / "apps").glob("*/main.tsx")]
    assert built, "No entry point was found, so a stale bundle would pass for a fresh one."
    newest = max(source.stat().st_mtime for source in sources)
    if not all(file.exists() and file.stat().st_mtime >= newest for file in built):
        _npm("run", "build")


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        if not find_chromium(playwright).exists():
            pytest.skip("Chromium is not installed: install it, or run `playwright install chromium`")
        launched = launch_chromium(playwright, prefer_shell=True)
        yield launched
        launched.close()


@pytest.fixture(scope="session")
def _served(request, browser, bundle, tmp_path_factory):
    """Browser tests need only SQLite. Their server can be stopped, killed and started again."""
    installation = Installation(tmp_path_factory.mktemp("browser"))
    with Server(**installation.location, job_slots=1) as server:
        installation.wait_for_kernels(server)
        with behind_the_sample(server) if request.config.getoption("nginx") else nullcontext(server) as reached:
            yield installation, reached
    installation.close()


@pytest.fixture
def second_server(installation):
    """Another web process on the same database."""
    with Server(**installation.location, job_slots=0) as second:
        yield second


@pytest.fixture
def password():
    return PASSWORD


class Console:
    def __init__(self):
        self.faults, self._allowed = [], []

    def allow(self, pattern):
        """Expect errors that match, such as the browser's own note of a refused request."""
        self._allowed.append(re.compile(pattern))

    def watch(self, context):
        def on_message(message):
            if message.type == "error":
                self.faults.append(f"{message.text} ({message.location.get('url')})")

        def on_request(request):
            if not re.match(r"(blob:)?http://127\.0\.0\.1:|data:|about:|file:", request.url):
                self.faults.append(f"A request left the server: {request.url}")

        context.on("console", on_message)
        context.on("weberror", lambda error: self.faults.append(f"Uncaught: {error.error.stack or error.error}"))
        context.on("request", on_request)

    def unexpected(self):
        return [fault for fault in self.faults if not any(pattern.search(fault) for pattern in self._allowed)]


@pytest.fixture
def console():
    watched = Console()
    yield watched
    assert watched.unexpected() == []


@pytest.fixture
def new_page(request, browser, installation, server, console):
    """`new_page("bob")` is a separate browser signed in as bob; `new_page(None)` is signed out."""
    if "second_server" in request.fixturenames:
        request.getfixturevalue("second_server")  # so that it outlives the pages
    contexts = []

    def open_page(username=ADMIN, server=server, **options):
        options = {"viewport": {"width": 1280, "height": 720}, "locale": "en-GB", **options}
        context = browser.new_context(base_url=server.url, **options)
        context.set_default_timeout(30_000)
        console.watch(context)
        contexts.append(context)
        if username:
            installation.sign_in(context, server, username)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def open_model(api, page):
    """Stores a document, a file or an example (by its key), opens it in `page`, and returns its id."""

    def store_and_open(source):
        if isinstance(source, dict):
            response = api.post("/models", json=source)
        elif Path(source).suffix:
            response = api.post("/models/import", files={"file": (Path(source).name, Path(source).read_bytes())})
        else:
            response = api.post(f"/examples/{source}")
        assert response.status_code == 201, response.text
        page.goto(f"/models/{response.json()['id']}")
        return response.json()["id"]

    return store_and_open


@pytest.fixture
def axe():
    """`axe(page)` fails on any serious or critical fault of accessibility."""

    def check(page):
        page.evaluate(f"() => {{ {AXE.read_text(encoding='utf-8')} }}")
        # Half-faded text would be judged by its contrast in mid-animation.
        page.evaluate(
            "() => Promise.allSettled(document.getAnimations()"
            ".filter((each) => each.effect.getComputedTiming().endTime < Infinity).map((each) => each.finished))"
        )
        faults = [
            f"{fault['id']}: {node['html'][:200]}: {node['failureSummary']}"
            for fault in page.evaluate("() => axe.run({preload: false, resultTypes: ['violations']})")["violations"]
            if fault["impact"] in ("serious", "critical")
            for node in fault["nodes"]
        ]
        assert not faults, "\n".join(faults)

    return check
