"""A model to Open-PSA. Start at `writer.py`."""
