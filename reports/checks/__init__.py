"""The checks before publishing. Each kind has a module, and `listing` runs them all.

Feed readers see the findings. So a message names a log by its number, and never quotes a log or its name.
"""
