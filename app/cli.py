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
    """numba caches beside the source. Where it cannot write there, give it a folder where it can."""
    if "NUMBA_CACHE_DIR" in os.environ or os.access(Path(__file__).parent, os.W_OK):
        return
    folder = platformdirs.user_cache_path("treefall", appauthor=False) / "kernels"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        writable = os.access(folder, os.W_OK)
    except OSError:
        writable = False
    # A private folder, since whoever can write the cache can run code as us.
    os.environ["NUMBA_CACHE_DIR"] = str(folder) if writable else tempfile.mkdtemp(prefix="treefall-kernels-")
