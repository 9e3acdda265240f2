"""One module or folder for each file format: bytes to a model and back, and results to tables."""
