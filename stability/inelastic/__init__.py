"""Distributed-plasticity analysis: the only code that touches OpenSees."""

# Raised whenever a change alters computed limits, so that stored results are not used again.
MODEL_VERSION = 1
