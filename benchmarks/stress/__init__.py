"""Load and faults, on loopback, against servers of the script's own. See docs/stress.md."""
