"""What pages and API views share: tables, charts, admin bases and the history of edits."""
