"""The manual, held to the product."""

import re
import shlex

import pytest

from standrig.method.findings import CLAUSES

from .translations import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_every_finding_is_explained():
    assert set(re.findall(r"^\| `(\w+)` \|", page("findings.md"), re.MULTILINE)) == set(CLAUSES)


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    links = re.findall(r"\]\(([^)#]+)", path.read_text(encoding="utf-8"))
    assert [link for link in links if not (path.parent / link).exists()] == []


def test_the_python_example(capsys):
    exec(re.search(r"```python\n(.*?)```", page("journals.md"), re.DOTALL)[1], {})
    assert float(capsys.readouterr().out.split()[0]) == pytest.approx(39.87, abs=0.03)


def test_the_commands_for_journals(cli, monkeypatch):
    monkeypatch.chdir(ROOT)
    commands = re.findall(r"^    standrig (.*)", page("journals.md"), re.MULTILINE)
    assert [cli(*shlex.split(command)).status for command in commands] == [0, 0]
