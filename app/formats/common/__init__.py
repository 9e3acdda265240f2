"""What all formats share: building a model from names, decoding text, and what a reading or writing returns."""
