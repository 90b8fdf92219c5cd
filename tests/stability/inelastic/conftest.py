import pytest

import sidesway
from stability.inelastic import collapse


@pytest.fixture
def in_process(monkeypatch):
    """Saves starting workers, which have tests of their own."""
    monkeypatch.setattr(
        collapse, "run_cases", lambda function, cases, **_: ((c, function(c)) for c in cases)
    )


@pytest.fixture
def limit(in_process):
    """The outcome of a frame's one combination."""

    def of(frame, *options, **more):
        chosen = {key: value for table in (*options, more) for key, value in table.items()}
        (found,) = sidesway.collapse(frame, chosen).combinations.values()
        return found

    return of
