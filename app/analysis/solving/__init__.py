"""Chooses a method for each top, and gets its value and its cut sets."""
