"""Users' files in, points out."""
