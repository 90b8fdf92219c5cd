"""The lightest sections that pass, by each method."""
