"""A Min and a Max for each expendable of a store: what they give, what they cost, and the best."""
