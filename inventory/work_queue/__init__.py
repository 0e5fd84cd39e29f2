"""What a run did not know or only guessed, by the fuel at stake, and the decisions that staff take on it."""
