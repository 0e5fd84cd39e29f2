"""Airports, aircraft types, the register, logs and movements."""
