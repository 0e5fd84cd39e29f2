"""Mail. Each message is stored first, and then sent by a job, so that a failure loses nothing."""
