"""A real server on each database. Tests that ask for `server`, `api` or `fresh` run on SQLite and on Postgres.

The browser tests are the exception: browser/conftest.py serves them from SQLite alone.
"""

import contextlib
import gc
import os

import pytest

from tests.processes import ROOT, Postgres, Server, postgres_folder

# Every fixture that gives a database, a server or a page depends on one of these.
SLOW_FIXTURES = {"new_database", "postgres", "browser"}


def pytest_addoption(parser):
    parser.addoption("--nginx", action="store_true", help="run the browser tests through deploy/nginx.conf")
    parser.addoption(
        "--quick", action="store_true", help="run only the tests that need nothing but Python, and are not marked slow"
    )


def pytest_collection_modifyitems(config, items):
    # A test that takes minutes must not start last, when the other processes have nothing left to do.
    items.sort(key=lambda item: not item.get_closest_marker("longest"))
    if config.getoption("quick"):
        config.hook.pytest_deselected(items=[item for item in items if not _is_quick(item)])
        items[:] = filter(_is_quick, items)


def pytest_collection_finish():
    gc.freeze()  # or each full collection walks every module and test that has been loaded


def _is_quick(item):
    """A test with `skipif` needs something from outside, such as SCRAM or the reference models."""
    marks = {mark.name for mark in item.iter_markers()}
    return SLOW_FIXTURES.isdisjoint(item.fixturenames) and marks.isdisjoint({"slow", "longest", "skipif"})


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _refuse_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _refuse_skip((yield))


def _refuse_skip(report):
    """Continuous integration installs everything, so a skip there would hide a test."""
    if report.skipped and os.environ.get("CI") == "true" and (ROOT.parent / "shared" / "reference").is_dir():
        report.outcome, report.longrepr = "failed", f"Nothing may be skipped under CI: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def postgres():
    if postgres_folder() is None:
        pytest.skip("Postgres's server programs (initdb, pg_ctl) are not installed")
    with Postgres(fsync=False) as cluster:
        yield cluster


@pytest.fixture(scope="session", params=["sqlite", "postgres"])
def new_database(request):
    """Makes the URL of an empty database. None means SQLite in the data folder."""
    return request.getfixturevalue("postgres").create_database if request.param == "postgres" else lambda: None


@pytest.fixture
def fresh(new_database, tmp_path):
    """An installation of the test's own, with nothing running on it."""
    from tests.installation import Installation

    installation = Installation(tmp_path / "data", new_database())
    yield installation
    installation.close()


@pytest.fixture(scope="session")
def _served(new_database, tmp_path_factory):
    from tests.installation import Installation

    installation = Installation(tmp_path_factory.mktemp("data"), new_database())
    with contextlib.closing(installation), Server(**installation.location, job_slots=1, max_request_mb=8) as server:
        installation.wait_for_kernels(server)
        yield installation, server


@pytest.fixture
def installation(_served):
    _served[0].reset()
    return _served[0]


@pytest.fixture
def server(_served, installation):
    """Shared between tests, and emptied before each."""
    return _served[1].start()


@pytest.fixture
def api_for(installation, server):
    """`api_for("bob")` is a client with bob's token; `api_for(None)` has none."""
    return lambda username: installation.client(server, username)


@pytest.fixture
def api(api_for):
    """The administrator's client."""
    return api_for("ada")
