"""Boolean graphs and decision diagrams. Knows nothing of risk, and imports nothing else of ours."""
