"""The values are read back out of each format."""

import csv
import json
import math
import re

import docx
import openpyxl
import pytest
from pypdf import PdfReader

from ..simulating import SHORT

MARKUP = '=HYPERLINK("x") #panic() <b>&amp; *a* {{dn}}'
APPROVE = ("--by", "Reviewer 1", "--reason", "checked")


def pages(path):
    """The text of each page; for DOCX and XLSX, all of it with its page header."""
    if path.suffix == ".pdf":
        return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]
    if path.suffix == ".docx":
        file = docx.Document(path)
        parts = (file.sections[0].header._element, file.element)
        return [" ".join(text.text or "" for part in parts for text in part.iter("{*}t"))]
    sheets = [sheet for sheet in openpyxl.load_workbook(path) if sheet.sheet_state == "visible"]
    return [
        " ".join(map(str, [sheet.oddHeader.center.text, *(cell for row in sheet.values for cell in row)]))
        for sheet in sheets
    ]


def safe_side(value, rounding):
    step = 10 ** (math.floor(math.log10(value)) - 2)
    return f"{rounding(value / step) * step:#.3g}"


@pytest.mark.parametrize("plan", SHORT)
@pytest.mark.parametrize(
    ("language", "suffix"), [("ru", ".pdf"), ("en", ".docx"), ("ru", ".xlsx"), ("en", ".pdf")]
)
def test_a_report_of_every_procedure(simulated, archive, cli, tmp_path, plan, language, suffix):
    run, path = archive.run(simulated[plan]), tmp_path / f"report{suffix}"
    assert cli("report", run.run, "-o", path, "--lang", language).status == 0
    found, passport = pages(path), run.current.result.passport
    assert all({"ru": "ИМИТАЦИЯ", "en": "SIMULATED"}[language] in page for page in found)
    text = " ".join(found)
    for value, rounding in (
        (passport.zeta, math.ceil),
        (passport.kvy, math.floor),
        (passport.alpha, math.floor),
    ):
        if value:
            assert safe_side(value, rounding).replace(".", "," if language == "ru" else ".") in text
    assert run.current.hash in text.replace(" ", "")
    assert run.header.instruments[0].serial in text
    assert all(each.code in text for each in run.current.result.findings)


@pytest.mark.parametrize("plan", SHORT)
@pytest.mark.parametrize("language", ["ru", "en"])
def test_our_own_xlsx_reads_back_to_the_same_result(simulated, cli, tmp_path, plan, language):
    cli("report", simulated[plan], "-o", tmp_path / "r.xlsx", "--lang", language)
    stored, read = (
        cli("show", simulated[plan], "--json").json,
        cli("reduce", tmp_path / "r.xlsx", "--json").json,
    )
    for part, names in (
        ("positions", ("opening", "n", "mean", "accepted")),
        ("cavitation", ("kc", "km", "fl")),
    ):
        for ours, theirs in zip(read[part], stored[part], strict=True):
            assert [ours[name] for name in names] == pytest.approx([theirs[name] for name in names], rel=1e-6)
    assert read["simulated"]
    assert "stated_mismatch" not in {each["code"] for each in read["findings"]}


@pytest.mark.parametrize("suffix", [".pdf", ".docx", ".xlsx"])
def test_marks_exclusions_and_awkward_names(cli, save_journal, tmp_path, suffix):
    run, path = save_journal("--designation", MARKUP), tmp_path / f"report{suffix}"
    cli("exclude", run, "3", "--by", "Reviewer 1", "--reason", "a bubble")
    cli("revise", run, "--by", "Reviewer 1")
    cli("report", run, "-o", path)
    assert all("DRAFT" in page for page in pages(path))
    cli("approve", run, *APPROVE)
    cli("report", run, "-o", path)
    text = " ".join(pages(path))
    assert "DRAFT" not in text
    assert all(part in text for part in (MARKUP, "a bubble", "Reviewer 1", "Kvy is 39.8 m³/h"))


def test_xlsx_holds_numbers_and_no_formula(cli, save_journal, tmp_path):
    run = save_journal("--designation", MARKUP)
    cli("report", run, "-o", tmp_path / "r.xlsx", "--lang", "ru")
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "r.xlsx") for row in sheet for cell in row]
    mean = cli("show", run, "--json").json["positions"][0]["mean"]
    assert pytest.approx(mean, rel=1e-14) in [cell.value for cell in cells if cell.data_type == "n"]
    assert "f" not in {cell.data_type for cell in cells}


def test_the_passport_as_data(cli, save_journal, tmp_path):
    run = save_journal("--designation", MARKUP)
    for suffix in ("json", "csv"):
        cli("report", run, "--passport", "-o", tmp_path / f"p.{suffix}")
    data = json.loads((tmp_path / "p.json").read_bytes())
    rows = dict(csv.reader((tmp_path / "p.csv").read_text("utf-8-sig").splitlines()))
    assert (data["passport"]["kvy"], data["standing"], data["valve"]["designation"]) == (
        39.8,
        "draft",
        MARKUP,
    )
    assert (rows["passport.kvy"], rows["valve.designation"]) == ("39.8", "'" + MARKUP)


def test_a_printed_curve_stays_on_the_safe_side(simulated, archive, cli, tmp_path):
    cli("report", simulated["cavitation"], "--passport", "-o", tmp_path / "p.docx", "--lang", "ru")
    printed = re.search(r"Kc = (\S+) ([+−] \S+)·x ([+−] \S+)·x²", pages(tmp_path / "p.docx")[0]).groups()
    a0, a1, a2 = (float(each.translate(str.maketrans("−,", "-.", " "))) for each in printed)
    curve = archive.run(simulated["cavitation"]).current.result.passport.kc_curve
    assert all(0 <= curve.y_at(x) - (a0 + a1 * x + a2 * x * x) < 0.002 for x in (0.25, 0.5, 0.75, 1))


def test_a_labs_own_template(cli, save_journal, tmp_path):
    template, run = docx.Document(), save_journal("--designation", MARKUP)
    paragraph = template.add_paragraph("Kvy = {{k")
    paragraph.add_run("vy}} м³/ч").bold = True
    template.add_table(1, 1).cell(0, 0).text = "{{ designation }}"
    template.save(tmp_path / "t.docx")
    command = ("report", run, "--template", tmp_path / "t.docx", "-o", tmp_path / "p.docx", "--lang", "ru")
    assert cli(*command).status == 0
    filled = docx.Document(tmp_path / "p.docx")
    assert (filled.paragraphs[0].text, filled.tables[0].cell(0, 0).text) == ("Kvy = 39,8 м³/ч", MARKUP)
    assert "ЧЕРНОВИК" in pages(tmp_path / "p.docx")[0]

    template.add_paragraph("{{alpha}}")
    template.save(tmp_path / "t.docx")
    assert "alpha" in cli(*command).err
