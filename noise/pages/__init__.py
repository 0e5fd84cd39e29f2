"""The printable reports, and the forms that import rows."""
