"""Fuels, engine data sheets, and finding a sheet for an engine name."""
