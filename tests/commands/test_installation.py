"""The commands that open the database."""

import gzip
import os
import socket
import stat
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from app import backup, cli
from app.backup import METADATA
from app.errors import InvalidInputError
from tests.calls import analyse, edit, motor, ok, patch, store
from tests.installation import Installation
from tests.processes import Server, free_port, treefall

pytestmark = pytest.mark.slow  # each starts a process


def test_the_migrations_make_the_tables_that_the_code_expects(fresh):
    with fresh.database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), METADATA) == []


def test_token_prints_a_working_token_alone(installation, api_for):
    done = treefall("token", "--user", "Script", **installation.location)
    account = ok(api_for(None).get("/me", headers={"Authorization": f"Bearer {done.stdout.removesuffix(chr(10))}"}))
    assert (account["username"], account["admin"], account["has_password"]) == ("script", False, False)


def test_several_commands_can_make_the_same_new_database_at_once(new_database, tmp_path):
    url = new_database()
    with ThreadPoolExecutor(3) as pool:
        runs = list(
            pool.map(lambda _: treefall("token", "--user", "x", "--data", tmp_path, database_url=url), range(3))
        )
    assert [done.returncode for done in runs] == [0, 0, 0]


def test_reset_password_prints_a_link(installation, server, api_for):
    done = treefall("reset-password", "--user", "ada", public_url=server.url, **installation.location)
    assert api_for(None).get(done.stdout.strip()).status_code == 200


@pytest.mark.parametrize(
    ("arguments", "settings", "says"),
    [
        (["token", "--user", "two words"], {}, "no spaces"),
        (["token", "--user", "x"], {"job_seconds": "soon"}, "TREEFALL_JOB_SECONDS"),
        (["token", "--user", "x"], {"database_url": "mysql://x"}, "TREEFALL_DATABASE_URL"),
        (["token", "--user", "x"], {"database_url": f"postgresql://u:hush@127.0.0.1:{free_port()}/d"}, "u:***@"),
        (["backup", "out.gz"], {}, "There is no database"),
        (["restore", "missing.gz"], {}, "cannot be read"),
    ],
    ids=["username", "setting", "database kind", "database away", "no database", "no backup"],
)
def test_a_mistake_is_explained(tmp_path, arguments, settings, says):
    done = treefall(*arguments, cwd=tmp_path, data=tmp_path / "data", **settings)
    assert (done.returncode, done.stdout) == (1, "")
    assert says in done.stderr


def test_a_port_in_use_is_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = treefall("--port", taken.getsockname()[1], "--no-browser", data=tmp_path)
    assert (done.returncode, "--port" in done.stderr) == (1, True)


def test_kernels_are_cached_privately_when_the_users_cache_folder_cannot_be_made(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(cli.platformdirs, "user_cache_path", lambda name: tmp_path / "file" / name)
    monkeypatch.setattr(cli.tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(sys, "argv", ["treefall", "--version"])
    monkeypatch.setenv("NUMBA_CACHE_DIR", "")
    with pytest.raises(SystemExit):
        cli.main()
    folder = Path(os.environ["NUMBA_CACHE_DIR"])
    assert (folder.parent, stat.S_IMODE(folder.stat().st_mode)) == (tmp_path, 0o700)


def contents(installation):
    tables = [table for table in METADATA.sorted_tables if table.name != "passes"]
    return installation.database.call(lambda db: {t.name: sorted(map(repr, db.execute(t.select()))) for t in tables})


def test_a_backup_of_a_running_server_restores_into_the_other_database(installation, api, postgres, tmp_path):
    path = store(api, {**motor(), "description": "泵 \U0001f6a8"})
    ok(edit(api, path, patch("events", "a", name="A1")))
    thread = ok(api.post(f"{path}/comments", json={"text": "Why?"}))["id"]
    ok(api.post(f"{path}/comments/{thread}/replies", json={"text": "Because."}))
    ok(api.patch(f"{path}/comments/{thread}", json={"resolved": True}))
    done, file = analyse(api, path), tmp_path / "treefall.backup"
    assert treefall("backup", file, **installation.location).returncode == 0
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert "in use" in treefall("restore", file, **installation.location).stderr

    url = postgres.create_database() if installation.database.is_sqlite else None
    assert treefall("restore", file, data=tmp_path, database_url=url).returncode == 0
    restored = Installation(tmp_path, url, keep=True)
    assert contents(restored) == contents(installation)
    restored.close()
    with Server(**restored.location, job_slots=0) as server:
        before, api.base_url = ok(api.get(path)), f"{server.url}/api/v1"
        assert (ok(api.get(path)), ok(api.get(f"/analyses/{done['id']}"))) == (before, done)
        assert ok(edit(api, path, patch("events", "b", name="B1")))["revision"] == 3


@pytest.mark.parametrize(
    ("damage", "says"),
    [
        (lambda data: data[:-6], "not a whole"),
        (lambda data: b"Some notes", "not a whole"),
        (lambda data: gzip.compress(gzip.decompress(data).replace(b'"schema": "', b'"schema": "9')), "newer"),
    ],
    ids=["cut short", "another file", "newer"],
)
def test_a_damaged_backup_restores_nothing(fresh, new_database, tmp_path, damage, says):
    file = tmp_path / "damaged"
    file.write_bytes(damage(b"".join(backup.dump(fresh.database))))
    target = Installation(tmp_path / "target", new_database(), keep=True)
    with pytest.raises(InvalidInputError, match=says):
        backup.load(target.database, file)
    assert not any(contents(target).values())
    target.close()
