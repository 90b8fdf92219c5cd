"""The one error that bad input raises."""

import difflib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property


@dataclass(frozen=True)
class Problem:
    """One slip: where it is (a key path such as ``members.left.section``) and how to mend it."""

    place: str
    message: str
    file: str = ""

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.place, self.message) if part)


@dataclass(frozen=True)
class Undefined(Problem):
    """A name that nothing defines. A reader drops it if the definition is there but was refused.

    Its message is left until it is wanted, as finding the nearest of many names is slow.
    """

    kind: str = ""
    name: str = ""
    known: Collection[str] = field(default=(), compare=False, repr=False)


def explained(problem: Problem) -> Problem:
    if isinstance(problem, Undefined):
        message = unknown(problem.kind, problem.name, problem.known)
        return Problem(problem.place, message, problem.file)
    return problem


class InputError(ValueError):
    """Input that cannot be used. ``problems`` holds every slip that was found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.found = problems

    @cached_property
    def problems(self) -> tuple[Problem, ...]:
        return tuple(map(explained, self.found))

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @classmethod
    def at(cls, place: str, message: str) -> "InputError":
        return cls(Problem(place, message))


def nearest(name: str, known: Iterable[str]) -> list[str]:
    """Up to three known names that are spelt much like this one, the closest first."""
    wanted = name.lower()[:80]
    by_lower_case = {choice.lower(): choice for choice in known}
    if wanted in by_lower_case:
        return [by_lower_case[wanted]]
    pool = list(by_lower_case)
    if len(pool) > 2000:  # difflib is slow on the names of a large frame
        pool = [choice for choice in pool if choice[:2] == wanted[:2]][:2000]
    return [by_lower_case[match] for match in difflib.get_close_matches(wanted, pool, 3, 0.6)]


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """A sentence that says a name is unknown and offers the nearest known ones."""
    choices = list(known)
    if close := nearest(name, choices):
        mend = "did you mean " + " or ".join(f'"{match}"' for match in close) + "?"
    elif 0 < len(choices) <= 20:
        mend = "use one of " + ", ".join(f'"{choice}"' for choice in choices)
    else:
        mend = "check the spelling, or define it"
    return f"unknown {kind} {shown(name)}; {mend}"


def shown(value: object) -> str:
    """A value as the user would have typed it, cut short for a message."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Mapping | list | tuple):
        return "a table" if isinstance(value, Mapping) else f"a list of {len(value)}"
    if isinstance(value, int) and abs(value) > 10**40:
        return "a number of over 40 digits"
    text = "nothing" if value is None else str(value)
    text = text if len(text) <= 60 else text[:57] + "..."
    text = "".join(c if c >= " " else repr(c)[1:-1] for c in text)
    return f'"{text}"' if isinstance(value, str) else text
