"""Installs Treefall as a user would, with no Node on PATH, and uses it from another folder. `.ci/run` runs it.

It downloads packages and compiles the kernels, so it is not part of the test suite.
"""

import json
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import httpx

from tests.calls import analyse, motor, store
from tests.processes import ROOT, free_port, wait_until


def bare_path(folder):
    """A PATH with git and a shell, but no Node and no compiler."""
    folder.mkdir()
    for program in ("git", "sh", "uname"):
        (folder / program).symlink_to(shutil.which(program))
    return str(folder)


def install(venv, source, env, *options):
    subprocess.run([sys.executable, "-m", "venv", venv], check=True)
    pip = [venv / "bin" / "pip", "install", "--quiet", "--constraint", ROOT / "constraints.txt"]
    subprocess.run([*pip, *options, source], env=env, check=True)
    return next(venv.glob("lib/*/site-packages/app"))


def files_of(package):
    return {path.relative_to(package) for path in package.rglob("*.*") if "__pycache__" not in path.parts}


def forbid_caching_beside(package):
    """Root can write anywhere, so a file in the place of each __pycache__ stands for a read-only folder."""
    for folder in {source.parent for source in package.rglob("*.py")}:
        shutil.rmtree(folder / "__pycache__", ignore_errors=True)
        (folder / "__pycache__").touch()


def use(treefall, home, env):
    def run(*arguments):
        return subprocess.run(
            [treefall, *arguments], cwd=home, env=env, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    (home / "motor.json").write_text(json.dumps(motor()))
    result = json.loads(run("analyze", "motor.json", "--json"))
    assert (result["count"], math.isclose(result["value"], 0.2044)) == (3, True), result
    assert list((home / ".cache").glob("treefall/kernels-*/*")), "The kernels were not cached in the user's folder"

    port, log = free_port(), home / "log"
    with log.open("w") as output:
        server = subprocess.Popen([treefall, "--port", str(port), "--no-browser"], cwd=home, env=env, stdout=output)
    try:
        link = wait_until(lambda: re.search(r"http\S+/welcome/\S+\n", log.read_text()), what="the link")[0].strip()
        with httpx.Client(base_url=f"http://127.0.0.1:{port}/api/v1", follow_redirects=True, timeout=60) as api:
            api.headers["X-Requested-With"] = "treefall"
            pages = api.get(link).raise_for_status().text
            path = store(api)
            pages += api.get(api.base_url.join(path)).raise_for_status().text
            files = set(re.findall(r'"(/static/[^"]+)"', pages))
            assert any("editor.js" in file for file in files), files
            for file in files:
                api.get(api.base_url.join(file)).raise_for_status()
            assert math.isclose(analyse(api, path)["value"], 0.2044)
            api.post("/examples/gas-leak").raise_for_status()
    finally:
        server.terminate()
        server.wait(30)


def main():
    with tempfile.TemporaryDirectory(prefix="treefall-installed-") as name:
        scratch = Path(name)
        env = {
            key: value for key, value in os.environ.items() if not key.startswith(("TREEFALL_", "XDG_CACHE", "NUMBA_"))
        }
        env |= {"PATH": bare_path(scratch / "bin"), "PYTHONPATH": ""}
        subprocess.run(["git", "clone", "--quiet", ROOT, scratch / "clone"], check=True)
        build = [sys.executable, "-m", "build", "--outdir", scratch / "dist", scratch / "clone"]
        subprocess.run(build, env=env, cwd=scratch, check=True, stdout=subprocess.DEVNULL)
        from_wheel = install(scratch / "wheel", next((scratch / "dist").glob("*.whl")), env)
        from_git = install(scratch / "git", f"git+{(scratch / 'clone').as_uri()}", env, "--no-deps")
        assert files_of(from_git) == files_of(from_wheel)
        shutil.rmtree(scratch / "clone")
        forbid_caching_beside(from_wheel)
        home = scratch / "home"
        home.mkdir()
        use(scratch / "wheel" / "bin" / "treefall", home, {"PATH": env["PATH"], "HOME": str(home)})
    print("The wheel and the git URL install the same files, and the installed command analyses and serves.")


if __name__ == "__main__":
    main()
