"""The algorithms, by topic. Each is a generator that reads like its pseudocode."""
