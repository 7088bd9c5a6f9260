"""The stand: its diagram, its settings, and moving it by hand."""
