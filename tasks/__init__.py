"""What long work needs, whatever it is about: progress, commands and bulk SQL."""
