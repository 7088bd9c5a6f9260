"""One table, written in forms combined at random, gives the same points."""

import csv
import io

import openpyxl
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from odf import opendocument, table, text

from standrig.base.errors import InputError
from standrig.journal.options import ReadOptions
from standrig.journal.reading import open_book, read_journal
from standrig.journal.sheets import Source
from standrig.method.reduction import reduce

from ..method.valves import setup

# Opening in per cent, P1 (gauge) and ΔP in Pa, t in °C, Q in m³/s.
ROWS = [
    (h, 512345.6 + 9e4 * n, 61234.5 + 2e4 * n, 18.5 + n, h * (0.8123e-4 + 1e-5 * n))
    for h in (50, 100)
    for n in range(3)
]
PRESSURES = {
    "en": {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "bar": 1e5, "kgf/cm2": 98066.5, "psi": 6894.757, "mmHg": 133.3224}
    | {"mmH2O": 9.80665, "inH2O": 249.0889},
    "ru": {"Па": 1, "кПа": 1e3, "МПа": 1e6, "бар": 1e5, "кгс/см2": 98066.5, "мм вод. ст.": 9.80665}
    | {"мм рт. ст.": 133.3224},
}
FLOWS = {
    "en": {"m3/s": 1, "m3/h": 1 / 3600, "l/s": 1e-3, "L/min": 1e-3 / 60, "gal/min": 3.785411784e-3 / 60},
    "ru": {"м3/с": 1, "м3/ч": 1 / 3600, "л/с": 1e-3, "л/мин": 1e-3 / 60},
}
TEMPERATURES = {"°C": lambda t: t, "K": lambda t: t + 273.15, "°F": lambda t: 1.8 * t + 32}
NAMES = {
    "en": [
        ("Opening", "h"),
        ("P1", "Inlet pressure"),
        ("dP", "Pressure drop"),
        ("t", "Temperature"),
        ("Q", "Flow"),
    ],
    # The Р of "Р1" is Cyrillic.
    "ru": [
        ("Степень открытия",),
        ("Р1", "Давление до"),
        ("Перепад давления", "dР"),
        ("Температура", "t"),
        ("Расход", "Q"),
    ],
}


def as_xlsx(rows):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes only"])
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def as_xls(rows):
    book, stream = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("1")
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            sheet.write(y, x, cell)
    book.save(stream)
    return stream.getvalue()


def as_ods(rows):
    book, sheet, stream = opendocument.OpenDocumentSpreadsheet(), table.Table(name="1"), io.BytesIO()
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for value in row or [""]:
            kind = (
                {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
            )
            line.addElement(cell := table.TableCell(**kind))
            cell.addElement(text.P(text=str(value)))
    book.spreadsheet.addElement(sheet)
    book.write(stream)
    return stream.getvalue()


def as_text(rows, chance, language):
    separator, mark = chance.choice(
        [(",", "."), (",", ","), (";", ","), (";", "."), ("\t", ","), ("\t", ".")]
    )
    encoding = chance.choice(
        ["utf-8", "utf-8-sig", "utf-16", *(["cp1251", "cp866"] if language == "ru" else ["cp1252"])]
    )
    styles = [lambda x: f"{x:.9g}", lambda x: f"{x:,.9f}".replace(",", " "), lambda x: f"{x:.8E}"]
    styles += [lambda x: "{}·10^{:d}".format(*map(lambda s, k: k(s), f"{x:.8e}".split("e"), (str, int)))]
    style, stream = chance.choice(styles), io.StringIO()
    if chance.random() < 0.2:
        stream.write(f"sep={separator}\r\n")
    writer = csv.writer(stream, delimiter=separator, lineterminator=chance.choice(["\n", "\r\n", "\r"]))
    writer.writerows(
        [style(c).replace(".", mark) if isinstance(c, float) else c for c in row] for row in rows
    )
    return stream.getvalue().encode(encoding)


def written(chance):
    language = chance.choice(["en", "ru"])
    (p, per_p), (q, per_q) = (chance.choice([*units[language].items()]) for units in (PRESSURES, FLOWS))
    t = chance.choice([*TEMPERATURES])
    units = ["%", f"{p} {'изб.' if language == 'ru' else 'gauge'}", p, t, q]
    case = chance.choice([str, str.lower, str.upper])
    names = [case(chance.choice(choices)) for choices in NAMES[language]]
    form = chance.choice(["{} [{}]", "{} ({})", "{}, {}", None])
    header = [list(map(form.format, names, units))] if form else [names, units]
    data = [
        [h, p1 / per_p, dp / per_p, TEMPERATURES[t](celsius), flow / per_q]
        for h, p1, dp, celsius, flow in ROWS
    ]
    for number in (1, 2, 4, 5) if chance.random() < 0.5 else ():
        data[number][0] = ""
    order = [0, *chance.sample(range(1, 5), 4)]
    header, data = ([[row[n] for n in order] for row in part] for part in (header, data))
    title, mean, signed = (
        ("Журнал № 5", "Среднее", "Подпись") if language == "ru" else ("Log 5", "Mean", "Signed")
    )
    rows = [
        *chance.choice([[], [[title], []]]),
        *header,
        *data[:3],
        *chance.choice([[], [[]], header]),
        *data[3:],
        *chance.choice([[], [[mean, *data[1][1:]]], [[], [signed, "________"]]]),
    ]
    write = chance.choice([as_xlsx, as_xls, as_ods, *[lambda rows: as_text(rows, chance, language)] * 6])
    return write(rows)


def read(content, **options):
    options = ReadOptions(**options)
    return read_journal([open_book(Source("journal", content), options)], setup("kv"), options)


@settings(max_examples=400)
@given(st.randoms(use_true_random=True))
def test_every_form_gives_the_same_points(chance):
    points = read(written(chance)).points
    found = [number for p in points for number in (p.opening, p.p1 - 101325, p.dp, p.t - 273.15, p.q)]
    assert found == pytest.approx([number for row in ROWS for number in row], rel=2e-6)


@settings(max_examples=400)
@given(st.randoms(use_true_random=True), st.binary(max_size=40), st.booleans(), st.booleans())
def test_any_bytes_give_a_result_or_a_refusal_that_names_the_file(chance, junk, whole, log):
    sound = b"" if whole else written(chance)
    start = chance.randint(0, len(sound))
    try:
        journal = read(sound[:start] + junk + sound[start + chance.randint(0, 30) :], log=log)
        outcome = reduce(journal.points, journal.setup).model_dump_json()
    except InputError as error:
        outcome = str(error)
    assert "journal" in outcome or '"positions"' in outcome
    assert "NaN" not in outcome
