"""From a solved top to the figures and sentences of a result."""
