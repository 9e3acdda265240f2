"""Open-PSA to a model. Start at `reader.py`."""
