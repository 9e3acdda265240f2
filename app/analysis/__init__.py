"""One module per question that an analyst asks of a model."""
