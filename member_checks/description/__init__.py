"""What can be said of a section by itself: properties, classes, diagrams and behaviour."""
