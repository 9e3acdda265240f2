"""Dynamic fault trees: their Markov chains, and their simulation where a chain is too large or does not exist."""
