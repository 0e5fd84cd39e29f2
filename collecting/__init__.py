"""Collecting the airports' logs: contacts, deadlines, reminders and comments."""
