"""The emission method: arrays and frozen dataclasses in, arrays out. No Django, no I/O."""
