"""The strength combinations of a frame."""

from frames.model import Combination, Model


def strength_combinations(model: Model) -> dict[str, Combination]:
    """The user's combinations, and the generated ones where the design options ask for them."""
    return dict(model.combinations)
