"""Accounts: signing in, invitations, roles, passwords, second factors and tokens."""
