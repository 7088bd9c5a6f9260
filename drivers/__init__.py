"""Instrument drivers: Modbus, VISA and manual entry."""
