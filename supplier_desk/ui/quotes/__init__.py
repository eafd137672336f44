"""The steps between quotes as they come and quotes that compare: rates, matches and revisions."""
