"""Stability design of steel and composite frames."""
