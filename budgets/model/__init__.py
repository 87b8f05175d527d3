"""Model equations: checked for dimension once, then differentiated or simulated."""
