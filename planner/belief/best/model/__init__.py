"""The task as a Markov decision process, whose states are beliefs with weights."""
