"""The time basis: the moments at which a top is valued, and the averages and frequencies that come of them."""
