"""The `treefall` command. Only the module of the command that was asked for is imported, so that it starts quickly."""

import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import platformdirs
import typer

from app.commands.files import reporting_errors

# Command -> its module in app.commands, which has a function of the same name.
COMMANDS = {
    "serve": "serve",
    "analyze": "analyze",
    "convert": "convert",
    "push": "remote",
    "pull": "remote",
    "run": "remote",
    "review": "reviews",
    "decide": "reviews",
    "reviews": "reviews",
    "activity": "reviews",
    "token": "users",
    "reset-password": "users",
    "worker": "worker",
    "backup": "backup",
    "restore": "backup",
}
_OWN_OPTIONS = ("--help", "--version")


def main() -> None:
    arguments = sys.argv[1:]
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in _OWN_OPTIONS):
        arguments.insert(0, "serve")
    _choose_kernel_cache()
    cli = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    cli.callback()(_treefall)
    for name in [arguments[0]] if arguments[0] in COMMANDS else COMMANDS:
        cli.command(name)(getattr(import_module(f"app.commands.{COMMANDS[name]}"), name.replace("-", "_")))
    try:
        with reporting_errors():
            cli(arguments, prog_name="treefall")
    except typer.Exit as stop:
        sys.exit(stop.exit_code)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(version("treefall"))
        raise typer.Exit


def _treefall(
    _version: bool = typer.Option(False, "--version", callback=_print_version, is_eager=True, help="Print the version"),
) -> None:
    """Draw and analyse fault trees, event trees and bow-ties. With no command, it serves and opens the browser."""


def _choose_kernel_cache() -> None:
    """Kernels are cached in the user's cache folder. A service account may have none that it can write."""
    if os.environ.get("NUMBA_CACHE_DIR") or _writable(platformdirs.user_cache_path("treefall")):
        return
    # Whoever can write the cache can run code as us, so a folder that another user made will not do.
    user = os.getuid() if hasattr(os, "getuid") else 0
    folder = Path(tempfile.gettempdir()) / f"treefall-cache-{user}"
    ours = _writable(folder) and folder.lstat().st_uid == user
    os.environ["NUMBA_CACHE_DIR"] = str(folder) if ours else tempfile.mkdtemp(prefix="treefall-cache-")


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK)
