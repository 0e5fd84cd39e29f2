"""The airports' portal: their own logs, and their own inventory."""
