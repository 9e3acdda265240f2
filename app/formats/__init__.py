"""One module per file format: bytes to a model and back, and results to tables."""
