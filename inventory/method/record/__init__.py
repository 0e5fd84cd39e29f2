"""All that a stored run depends on, apart from its movements."""
