"""Report tables and their exports."""
