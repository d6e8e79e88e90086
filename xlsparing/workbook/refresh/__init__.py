"""Refresh: a newer file's rows in an open workbook, with the planner's own columns kept."""
