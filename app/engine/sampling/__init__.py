"""Seeded random sampling."""
