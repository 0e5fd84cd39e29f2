"""Noise certificates, flight tests, site forecasts and roofs. Only the site imports this package."""
