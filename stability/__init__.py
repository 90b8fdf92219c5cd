"""Response and design of a whole frame."""
