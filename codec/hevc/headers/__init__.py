"""A function for each syntax table outside the slice data."""
