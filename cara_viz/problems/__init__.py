"""What algorithms work on: bodies, functions and oracles, with all checks of input."""
