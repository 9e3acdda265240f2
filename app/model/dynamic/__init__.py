"""Dynamic gates: what they can take, the static logic that bounds them, and the parts that are solved apart."""
