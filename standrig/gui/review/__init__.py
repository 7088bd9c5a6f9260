"""Finding and reviewing stored runs."""
