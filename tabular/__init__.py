"""Reads the tables that people save, and writes safe ones. Knows no aviation and no models."""
