"""Installations that released versions made, and the tests that hold today's code to them."""
