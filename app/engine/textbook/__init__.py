"""MOCUS and MICSUP, as the textbooks give them."""
