"""Strength of one member or section under given forces."""
