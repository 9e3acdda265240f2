"""What both kinds of decision diagram share: the node store, variable orders, and passes that give values."""
