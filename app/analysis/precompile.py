"""`python -m app.analysis.precompile` compiles every kernel now, so that no analysis waits for one later."""

import importlib
import pkgutil
from functools import cache

from app import engine
from app.analysis.run import warm_up
from app.engine.compiled import load_kernels


@cache
def compile_all() -> None:
    """Those of the commonest analysis come first."""
    warm_up()
    for module in pkgutil.walk_packages(engine.__path__, "app.engine."):
        if not module.name.startswith("app.engine.native."):  # these would import numba, needed or not
            importlib.import_module(module.name)
    load_kernels()


if __name__ == "__main__":
    compile_all()
