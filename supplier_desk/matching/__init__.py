"""Proposing which of the buyer's items a supplier's line stands for, from its codes and wording alone."""
