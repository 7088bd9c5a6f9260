"""One class for each test of the standard."""
