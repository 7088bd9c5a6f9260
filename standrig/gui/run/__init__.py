"""The screen of a test in progress."""
