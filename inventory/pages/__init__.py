"""The pages that start a run, and those of the work queue and of scenarios."""
