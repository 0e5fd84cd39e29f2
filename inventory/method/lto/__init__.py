"""The landing and take-off cycle: times in mode, and masses per minute."""
