import sys
from html.parser import HTMLParser

import pytest

import sidesway
from sidesway.cli import main


class Page(HTMLParser):
    """A report's tags, and its text inside and outside the drawings."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.drawn, self._open = [], "", [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag in ("svg", "style"):
            self._open.append(tag)

    def handle_endtag(self, tag):
        if tag in ("svg", "style"):
            self._open.pop()

    def handle_data(self, data):
        if not self._open:
            self.text += data
        elif self._open == ["svg"]:
            self.drawn.append(data)

    def values(self, attribute):
        return [found[attribute] for _, found in self.tags if attribute in found]


@pytest.fixture(scope="session")
def parsed():
    return lambda path: Page(path.read_text(encoding="utf-8"))


@pytest.fixture
def command(monkeypatch, capsys):
    """Run the command line here, and give its exit code, output and errors."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["sidesway", *map(str, arguments)])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def oddly_named():
    """A portal whose names would be markup, mathematics or formulas if they were not text."""
    frame = sidesway.Frame("kN", "m", title="قاب </style><script>x</script> &amp; 框架 $a$")
    frame.add_section("<b>&", "HEB200", "S355")
    for name, x, y in (("الف", 0, 0), ("乙", 0, 4), ("$C^$", 6, 4), ("D<", 6, 0)):
        frame.add_node(name, x, y)
    frame.add_member("ستون ۱", "الف", "乙", "<b>&")
    frame.add_member("=1+1", "D<", "$C^$", "<b>&")
    frame.add_member("<i>$a^$ 梁", "乙", "$C^$", "<b>&")
    for node in ("الف", "D<"):
        frame.add_support(node, "fixed")
    frame.add_line_load("@D", "<i>$a^$ 梁", wy=-20)
    frame.add_combination("_$1$/[2]", {"@D": 1.4})
    return frame
