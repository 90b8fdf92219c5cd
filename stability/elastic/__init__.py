"""The exact second-order elastic engine."""
