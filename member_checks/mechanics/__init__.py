"""Section mechanics shared by composite and concrete members."""
