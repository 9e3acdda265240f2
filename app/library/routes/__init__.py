"""The routes under /models, one module for each subject."""
