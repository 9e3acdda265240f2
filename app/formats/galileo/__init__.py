"""Galileo's text format (`.dft`), for static and dynamic fault trees."""
