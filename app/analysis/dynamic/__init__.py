"""Dynamic parts: each is solved apart, as a Markov chain or by simulation, and stands in the static logic as variables."""
