"""What is learnt by solving again: scenarios, curves, explanations and stress tests."""
