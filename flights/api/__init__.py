"""The API of logs, registers, airports and aircraft types."""
