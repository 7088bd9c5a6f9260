"""What each plot shows, whichever library draws it."""
