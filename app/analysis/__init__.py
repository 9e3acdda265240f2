"""Answers questions about a model. `run.py` is the way in, and `options.py` says what can be asked."""
