"""Long work, whatever it is about: jobs and their runners, progress, commands and bulk SQL."""
