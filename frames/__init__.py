"""What is built and loaded: units, materials, sections, the frame graph and its files."""
