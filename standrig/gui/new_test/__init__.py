"""Setting up a test."""
