"""Sums of flights, their packing for storage, single flights, and issues in the data."""
