"""What the report of each kind of result holds."""

from sidesway.blocks import Verdict
from sidesway.report.document import Chapter, Choice
from sidesway.report.sections import section_chapters
from sidesway.result import Result
from sidesway.results.section import SectionResult


def contents(result: Result, choice: Choice) -> tuple[str, list[Chapter]]:
    blocks = result._blocks()
    return "Calculation report", [
        Chapter("Verdict", [b for b in blocks if isinstance(b, Verdict)]),
        *(section_chapters(result) if isinstance(result, SectionResult) else ()),
        Chapter("Results", [b for b in blocks if not isinstance(b, Verdict)]),
    ]
