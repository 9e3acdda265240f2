"""Updating the events of an existing model from a table."""
