"""Running a test: plans, the interface that procedures use, and the run loop."""
