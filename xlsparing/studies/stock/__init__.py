"""What the stock studies share: one parts list, read by one piece of code."""
