from accounts.admin import authority, invitations, tokens, users  # noqa: F401  (they register themselves)
