"""From exhaust concentrations to emission indices, after FOCA 2007, appendices 2, 3 and 5.

Frames and plain values in and out; nothing here knows Django. A frame has the columns of the file that it
came from, with NaN for an empty cell.
"""
