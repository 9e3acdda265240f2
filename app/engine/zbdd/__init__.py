"""Families of sets as zero-suppressed decision diagrams: made under a cut-off, counted, ranked and filtered."""
