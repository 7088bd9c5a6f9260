"""Stand physics, and servers that impersonate instruments."""
