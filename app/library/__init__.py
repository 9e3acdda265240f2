"""Stored models, with their revisions, members and comments."""
