"""Plans and bounds for many items that a few limits and choices tie together. docs/architecture.md has the outline."""
