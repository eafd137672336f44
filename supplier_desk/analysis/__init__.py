"""What is learnt from a plan: savings, and the tables and charts that present it."""
