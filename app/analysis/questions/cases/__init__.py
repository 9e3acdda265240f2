"""The model's cases, side by side against the base."""
