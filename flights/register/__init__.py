"""The aircraft register: from a file to dated entries."""
