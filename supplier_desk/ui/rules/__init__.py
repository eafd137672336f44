"""Rules as sentences: their list, editor and presets."""
