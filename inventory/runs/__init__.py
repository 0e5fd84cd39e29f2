"""Runs in the database: computing, storing, replaying and estimating."""
