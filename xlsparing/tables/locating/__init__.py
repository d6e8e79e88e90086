"""Where on the sheets each table is, and which of its rows are data."""
