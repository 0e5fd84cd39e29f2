"""Noise data is no reference data: its edits stay out of that history, and leave runs up to date."""

from noise.admin import certificates, flight_tests, rooms, sites  # noqa: F401
