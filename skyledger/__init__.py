"""The site: settings, URLs, the console script, and the commands that set it up and serve it."""
