"""Ground tests and recorded flights as they are stored, shown and approved."""
