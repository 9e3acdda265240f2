"""Turning a kernel into machine code, keeping that code, and calling it. `compiled.py` is the way in."""
