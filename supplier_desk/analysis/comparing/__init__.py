"""The quotes side by side, and the bidders ranked. Nothing here solves."""
