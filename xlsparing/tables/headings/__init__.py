"""What a heading names, and in which unit."""
