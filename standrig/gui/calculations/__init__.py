"""The engineering calculations."""
