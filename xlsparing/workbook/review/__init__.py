"""The Import sheet, on which a planner sees and corrects how a file is read, and what backs it."""
