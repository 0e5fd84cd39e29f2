"""The emission method, and the runs that apply it to stored movements."""
