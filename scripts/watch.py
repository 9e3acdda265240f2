"""What scripts/dev runs once it has set up. The arguments are those of `treefall serve`."""

import os
import signal
import subprocess
import sys
from pathlib import Path

from watchfiles import watch

from scripts.prepare import PROGRAMS, ROOT, STATIC, build_pages, say

PAGE_SOURCES = [STATIC / "src"]
SERVER_SOURCES = [ROOT / "app", ROOT / "migrations", ROOT / "templates"]
# Not the user's own data folder, which a half-written migration could spoil.
DATA = ROOT / ".dev-data"
STOP_SECONDS = 10


def start_server(arguments: list[str]) -> subprocess.Popen[bytes]:
    environment = {"TREEFALL_DATA": str(DATA), **os.environ}
    return subprocess.Popen([PROGRAMS / "treefall", "serve", *arguments], env=environment)


def stop_server(server: subprocess.Popen[bytes]) -> None:
    server.terminate()
    try:
        server.wait(STOP_SECONDS)
    except subprocess.TimeoutExpired:
        server.kill()
        server.wait()


def any_inside(files: list[Path], folders: list[Path]) -> bool:
    return any(file.is_relative_to(folder) for file in files for folder in folders)


def main(arguments: list[str]) -> None:
    """A change that breaks the build or the server prints its error, and the next change tries again."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # as Ctrl+C does, it must stop the server too
    server = start_server(arguments)
    try:
        for changes in watch(*PAGE_SOURCES, *SERVER_SOURCES):
            files = [Path(path) for _, path in changes]
            if any_inside(files, PAGE_SOURCES):
                say("The pages are rebuilt: reload the browser." if build_pages() else "The pages did not build.")
            if any_inside(files, SERVER_SOURCES):
                say("Restarting the server.")
                stop_server(server)
                server = start_server([*arguments, "--no-browser"])
    except KeyboardInterrupt:
        pass
    finally:
        stop_server(server)


if __name__ == "__main__":
    main(sys.argv[1:])
