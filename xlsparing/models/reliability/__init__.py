"""How long units last, and how many removals to expect."""
