"""Pictures of oracles, reductions and duality."""
