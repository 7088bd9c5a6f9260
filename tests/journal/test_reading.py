import io
import math
import random
import zipfile
from datetime import datetime, timedelta

import openpyxl
import pandas as pd
import pytest

from standrig import api
from standrig.journal import sheets

from ..journals import HEADER, rows, write_journal


@pytest.fixture
def reduce(cli, tmp_path):
    def run(content, *options, procedure="kv"):
        (tmp_path / "j.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return cli("reduce", tmp_path / "j.csv", "--procedure", procedure, "--dn", 50, "--json", *options)

    return run


@pytest.mark.parametrize(
    ("content", "cause", "remedy"),
    [
        ("q,dp [kPa]\n40.37,100", "--unit q=UNIT", ["--unit", "q=m3/h"]),
        ("x [m3/h],dp [kPa]\n40.37,100", "--column", ["--column", "q=x"]),
        ("q [m3/h],Flow [l/s],dp [kPa]\n40.37,1,100", "--column q=", ["--column", "q=q"]),
        ("q [l/h]\tdp [Pa]\n40,370\t100,000", "--decimal", ["--decimal", "point"]),
        ("h [mm],q [m3/h],dp [kPa]\n25,40.37,100", "--rated-travel", ["--rated-travel", 25]),
        ("h [deg],q [m3/h],dp [kPa]\n90,40.37,100", "--rated-angle", ["--rated-angle", 90]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(reduce, content, cause, remedy):
    refused = reduce(content)
    assert (refused.status, refused.out) == (2, "")
    assert cause in refused.err
    position = reduce(content, *remedy).json["positions"][0]
    assert (position["opening"], position["mean"]) == pytest.approx((100, 40), rel=1e-3)


@pytest.mark.parametrize(
    "content",
    [
        "g [t/h],dp [bar]\n40.3,1",
        "Массовый расход, кг/с;Р1, МПа абс.;Р2, МПа абс.\n11,19;0,6;0,5",
        "Объём, л;Время, с;ΔP, кПа\n336,4;30;100",
    ],
)
def test_other_ways_to_give_the_flow(reduce, content):
    assert reduce(content).json["positions"][0]["mean"] == pytest.approx(40, rel=1e-3)


def test_gauge_or_absolute_is_asked_where_it_matters(reduce):
    content = "g [kg/h],p1 [kPa],p2 [kPa],t [degC]\n1000,300,100,20"
    assert "--pressure" in reduce(content, "--medium", "air").err
    found = [reduce(content, "--medium", "air", "--pressure", each).json for each in ("gauge", "absolute")]
    assert [each["positions"][0]["points"][0]["p1"] for each in found] == [401325, 300000]
    assert "p1 is missing" in reduce("g [kg/h],dp [kPa],t [degC]\n1000,200,20", "--medium", "air").err


def test_text_in_a_number_cell_is_named(reduce):
    assert (
        "row 3, column “dp [kPa]”: “1O0” is not a number" in reduce("q [m3/h],dp [kPa]\n4,1\n40,1O0\n8,4").err
    )


def test_no_row_is_dropped_in_silence(reduce):
    result = reduce("q [m3/h],dp [kPa],Kv\n40.37,100,40\n30,,\n20,-1,\n20.19,25,44\nMean,,42").json
    said = " ".join([*result["skipped"], *(each["message"] for each in result["findings"])])
    assert result["positions"][0]["n"] == 2
    assert {"unusable_point", "stated_mismatch"} <= {each["code"] for each in result["findings"]}
    assert "row 6" in said


def test_the_original_is_stored_with_the_run(archive, save_journal, tmp_path):
    assert archive.attachments(save_journal()) == {"journal.csv": (tmp_path / "journal.csv").read_bytes()}


def test_two_files_are_two_samples(cli, tmp_path):
    files = write_journal(tmp_path / "a.csv"), write_journal(tmp_path / "b.csv", scale=0.9)
    result = cli("reduce", *files, "--procedure", "kv", "--dn", 50, "--json").json
    assert [each["mean"] for each in result["positions"]] == pytest.approx([20, 40, 18, 36], rel=1e-3)


@pytest.mark.parametrize(
    "stamp", ["%Y-%m-%d %H:%M:%S", "%d.%m.%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p", "%d/%m/%Y %H:%M:%S"]
)
def test_a_log_gives_its_steady_stretches(reduce, stamp):
    chance, start, lines = random.Random(7), datetime(2026, 3, 4, 23, 55), []
    drop = 0.0
    for goal in (0, 50, 75, -3, 100, 0, 125, 150):
        for second in range(90):
            drop += (goal - drop) * 0.3
            flow = 9.9e37 if second == 60 else 4.037 * math.sqrt(abs(drop)) * chance.gauss(1, 0.002)
            lines.append(f"{start + timedelta(seconds=len(lines)):{stamp}},{flow:.4g},{drop:.2f}")
    result = reduce("\n".join(["Time,Flow (m3/h),dP (kPa)", *lines]), "--log").json
    points = result["positions"][0]["points"]
    assert sorted({round(point["dp"] / 1000) for point in points}) == [50, 75, 100, 125, 150]
    assert [point["value"] for point in points] == pytest.approx([40] * len(points), rel=0.003)


def test_a_small_workbook_that_unpacks_to_something_huge_is_refused(reduce, monkeypatch):
    book, corner, padded = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(corner)
    assert "too large" in reduce(corner.getvalue()).err
    monkeypatch.setattr(sheets, "MAX_MEGABYTES", 1)
    with zipfile.ZipFile(padded, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", " " * 2_000_000)
    assert "too large" in reduce(padded.getvalue()).err
    assert "too large" in reduce("1," * 600_000).err


def test_a_dataframe_is_reduced_like_a_file():
    frame = pd.DataFrame(rows(), columns=HEADER.split(","))
    result = api.reduce_table(frame, api.Setup(procedure="kv", valve=api.Valve(dn=50)))
    assert [position.mean for position in result.positions] == pytest.approx([20, 40], rel=1e-4)
