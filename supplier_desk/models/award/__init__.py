"""Awarding a tender: one allocation model, which lowest-cost, goals and risk each give their own view of targets."""
