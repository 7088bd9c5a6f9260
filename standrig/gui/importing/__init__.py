"""Reading journals and logs."""
