"""Edits to a document: making, merging and validating them."""
