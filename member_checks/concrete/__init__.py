"""Reinforced concrete columns and beams, by ACI 318-19."""
