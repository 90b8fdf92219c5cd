"""Bare steel members, AISC 360 Chapters B to H."""
