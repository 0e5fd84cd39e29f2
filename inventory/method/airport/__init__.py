"""An airport's whole inventory: its other sources, its species, and its hours."""
