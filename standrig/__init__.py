"""Valve test stand software for ST TsKBA 029."""

__version__ = "1.0.0"
