"""Findings are written as clauses, so that they can be joined, and shown as sentences."""

from collections.abc import Iterable


def sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."


def sentences(clauses: Iterable[str]) -> tuple[str, ...]:
    return tuple(map(sentence, clauses))
