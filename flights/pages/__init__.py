"""The pages on which logs are uploaded, and on which staff see which logs have come."""
