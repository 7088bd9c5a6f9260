"""Shipped stands, plans and device profiles."""
