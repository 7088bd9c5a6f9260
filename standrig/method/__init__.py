"""The standard as pure functions: points in, result and findings out."""
