"""Filled and encased members, by AISC 360 Chapter I."""
