"""The four engineering calculations, as pure functions."""
