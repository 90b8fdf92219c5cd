"""The strength combinations of a frame: the user's, and those of ASCE 7-22."""

from itertools import product

from frames.errors import InputError
from frames.model import Combination, Model
from frames.wording import listed

Term = dict[str, float]  # alternatives: the factor on each kind of load

_ROOF = {"roof-live": 0.5, "snow": 0.3, "rain": 0.5}
_ROOF_ASD = {"roof-live": 0.75, "snow": 0.525, "rain": 0.75}

# The factor on dead load, the principal load, then its companions. Sections 2.3.1, 2.3.6, 2.4.1
# and 2.4.5, without the vertical seismic effect.
_ASCE_7_22: dict[str, list[tuple[float, *tuple[Term, ...]]]] = {
    "LRFD": [
        (1.4,),
        (1.2, {"live": 1.6}, _ROOF),
        (1.2, {"roof-live": 1.6, "snow": 1.0, "rain": 1.6}, {"live": 1.0, "wind": 0.5}),
        (1.2, {"wind": 1.0}, {"live": 1.0}, _ROOF),
        (0.9, {"wind": 1.0}),
        (1.2, {"seismic": 1.0}, {"live": 1.0}, {"snow": 0.15}),
        (0.9, {"seismic": 1.0}),
    ],
    "ASD": [
        (1.0,),
        (1.0, {"live": 1.0}),
        (1.0, {"roof-live": 1.0, "snow": 0.7, "rain": 1.0}),
        (1.0, {"live": 0.75}, _ROOF_ASD),
        (1.0, {"wind": 0.6}),
        (1.0, {"wind": 0.45}, {"live": 0.75}, _ROOF_ASD),
        (0.6, {"wind": 0.6}),
        (1.0, {"seismic": 0.7}),
        (1.0, {"seismic": 0.525}, {"live": 0.75}, {"snow": 0.1}),
        (0.6, {"seismic": 0.7}),
    ],
}


def strength_combinations(model: Model) -> dict[str, Combination]:
    """The user's combinations, and the generated ones where the design options ask for them.

    A frame with none at all gets an empty one, in which it can still be found to be a mechanism.
    """
    combinations = dict(model.combinations)
    for generated in [] if model.design.combinations == "given" else _generated(model):
        if generated and generated not in combinations.values():
            name = _name(generated)
            while name in combinations or name in model.service:
                name += "'"
            combinations[name] = generated
    return combinations if combinations or model.service else {"unloaded": {}}


def combination_notes(model: Model) -> list[str]:
    """What the generated combinations assume."""
    if model.design.combinations == "given":
        return []
    notes = []
    if len(wind := _cases(model, "wind")) > 1:
        notes.append(
            f"Wind {listed('case', wind)} act one at a time and are not reversed: give a case for "
            "each direction."
        )
    if _cases(model, "seismic"):
        notes.append(
            "The generated seismic combinations leave out the vertical effect 0.2·SDS·D, "
            "redundancy and overstrength: add combinations of your own for them."
        )
    return notes


def _generated(model: Model) -> list[Combination]:
    used = {case for combination in model.combinations.values() for case in combination}
    used |= {case for combination in model.service.values() for case in combination}
    for case in model.cases:
        if case not in model.case_kinds and case not in used:
            mend = f'ASCE 7-22 needs the kind of load case "{case}"; give it, such as "dead"'
            raise InputError.at(f"cases.{case}", mend)
    combinations = []
    for dead, *terms in _ASCE_7_22[model.design.basis]:
        choices = [_choices(model, term) for term in terms]
        companions = [choice or [{}] for choice in choices[1:]]
        for parts in product(*choices[:1], *companions):
            combination = dict.fromkeys(_cases(model, "dead"), dead)
            for part in parts:
                combination |= part
            combinations.append(combination)
    return combinations


def _cases(model: Model, kind: str) -> list[str]:
    return [case for case in model.cases if model.case_kinds.get(case) == kind]


def _choices(model: Model, term: Term) -> list[Combination]:
    """Live loads act together; other cases of one kind act in turn.

    Seismic cases, and a lone wind case, act both ways.
    """
    choices = []
    for kind, factor in term.items():
        cases = _cases(model, kind)
        if cases and kind in ("live", "roof-live"):
            choices.append(dict.fromkeys(cases, factor))
            continue
        both_ways = kind == "seismic" or (kind == "wind" and len(cases) == 1)
        choices += [{case: sign * factor} for case in cases for sign in (1, -1)[: 1 + both_ways]]
    return choices


def _name(combination: Combination) -> str:
    terms = (
        f"{'-' if factor < 0 else '+'} {abs(factor):g}{' ' if case[:1].isdigit() else ''}{case}"
        for case, factor in combination.items()
    )
    return " ".join(terms).removeprefix("+ ")
