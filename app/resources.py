"""Where the files that are not Python lie: inside the package in a wheel, beside it in a clone."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE if (_PACKAGE / "migrations").is_dir() else _PACKAGE.parent

STATIC = _ROOT / "static" / "dist"
TEMPLATES = _ROOT / "templates"
MIGRATIONS = _ROOT / "migrations"
