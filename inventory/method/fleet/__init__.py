"""From what a log and the register say to an aircraft with engines."""
