"""Who is calling, and what they may reach: accounts, tokens and roles."""
