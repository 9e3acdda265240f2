"""Dynamic parts. Each is solved apart, by a Markov chain or by simulation, and enters the static logic as variables."""
