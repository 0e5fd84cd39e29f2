"""Movement logs: from a file in any layout to stored movements."""
