"""Which source counts for a flight, its scope and distance, and the evidence of its aircraft."""
