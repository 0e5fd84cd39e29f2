"""The reports that say where the emissions are. They replay a run, so they are made once and kept."""
