"""The one error that bad input raises."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """One slip: where it is (a key path such as ``members.left.section``) and how to mend it."""

    place: str
    message: str
    file: str = ""

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.place, self.message) if part)


class InputError(ValueError):
    """Input that cannot be used. ``problems`` holds every slip that was found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @classmethod
    def at(cls, place: str, message: str) -> "InputError":
        return cls(Problem(place, message))


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """A sentence that says a name is unknown and offers the nearest known ones."""
    by_lower_case = {choice.lower(): choice for choice in known}
    close = difflib.get_close_matches(name.lower(), by_lower_case, n=3, cutoff=0.6)
    if close:
        mend = "did you mean " + " or ".join(f'"{by_lower_case[match]}"' for match in close) + "?"
    elif 0 < len(by_lower_case) <= 12:
        mend = "use one of " + ", ".join(f'"{choice}"' for choice in by_lower_case.values())
    else:
        mend = "check the spelling, or define it"
    return f'unknown {kind} "{name}"; {mend}'
