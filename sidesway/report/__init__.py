"""The calculation report: what it holds for each kind of result, and its HTML."""
