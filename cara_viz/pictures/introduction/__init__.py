"""Pictures and figures of convex sets, functions and problems."""
