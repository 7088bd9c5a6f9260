"""Previewing and saving documents."""
