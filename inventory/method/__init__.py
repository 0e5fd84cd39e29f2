"""From movements to emissions, in NumPy and pandas alone.

`recording.make_record` settles every aircraft and copies every factor that some movements need.
`calculation.calculate` then needs nothing but those movements and the record.
"""
