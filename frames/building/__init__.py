"""Turns what a user gives, in a file or in Python, into checked records in kips and inches."""
