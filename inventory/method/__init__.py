"""From movements to emissions, in NumPy and pandas alone.

`recording` chooses every aircraft's engines, and copies every factor that some movements need, into a record.
`calculation` then needs nothing but those movements and the record.
docs/movement-to-treaty.md follows one movement through the folders.
"""
