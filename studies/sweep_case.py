"""x"""


class SweepCase:
    pass


class Change:
    pass
