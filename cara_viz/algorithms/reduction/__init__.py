"""One oracle from another (Lee–Vempala, chapter 4)."""
