"""A submission and its evaluated budgets to findings and a verdict."""
