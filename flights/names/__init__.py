"""What the names of places, aircraft types and engines in a file stand for."""
