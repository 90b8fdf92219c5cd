"""The public result classes, one file for each command."""
