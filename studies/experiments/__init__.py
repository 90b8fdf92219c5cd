"""Laboratory tests of pin-ended composite columns, beside what each model predicts."""
