"""The models, each behind the interface in `interface` and listed in `registry`."""
