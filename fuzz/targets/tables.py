"""The import of tables and workbooks. What imports is then checked and reported."""

from __future__ import annotations

import io
import json
import re
import zipfile
from contextlib import suppress
from random import Random

from fuzz.mutation import mutate_table, with_another_number
from fuzz.samples import TABLES
from service.configuration import configure
from service.importing.importer import ImportOptions
from service.importing.template import template
from service.operations import Options, check_document, import_file
from service.problems import ProblemError
from service.report import render_report

MAX_BYTES = 12_000
SEEDS = [*TABLES, template("xlsx", "en"), template("xlsx", "zh")]
WORDS = [
    *(
        "符号",
        "序号",
        "来源",
        "误差项目",
        "类型",
        "分布",
        "半宽",
        "误差限",
        "包含因子",
        "标准不确定度",
        "相对标准不确定度",
    ),
    *("灵敏系数", "自由度", "单位", "计算公式", "原始数据", "计算结果", "读数", "合成标准不确定度", "扩展不确定度"),
    *(
        "均匀",
        "三角",
        "正态",
        "反正弦",
        "最大允许误差",
        "测量点",
        "Symbol",
        "Source",
        "Type",
        "Distribution",
        "Half-width",
    ),
    *(
        "Value",
        "Divisor",
        "u(xi)",
        "urel",
        "ci",
        "ui(y)",
        "dof",
        "Unit",
        "Readings",
        "uc",
        "U95",
        "k=2",
        "MPE",
        "Point",
    ),
    *("normal", "rectangular", "u1.1", "(mm)", "/μm", "℃", "×10⁻⁴", "√3", "\r\n", "\n\n", *'\t,;|"%±∞—'),
]
_OPTIONS = [
    ImportOptions.model_validate(given)
    for given in ({}, {"language": "zh", "mpe": "±0.25 mm"}, {"unit": "mm"}, {"ruleset": "jjg162-96"})
]
_CONFIGURATION = configure()


def run(data: bytes) -> None:
    with suppress(ProblemError):
        imported = import_file(data, _OPTIONS[len(data) % len(_OPTIONS)], "en", _CONFIGURATION)
        body = json.dumps(json.loads(imported.model_dump_json())["submission"]).encode()
        assessment = check_document(body, Options(), _CONFIGURATION)
        assessment.model_dump_json()
        render_report([assessment])


def _mutate_xml(text: str, random: Random) -> str:
    # An attribute's value, an element's text, or a whole cell.
    if not (pieces := list(re.finditer(random.choice([r'(?<==")[^"]*', r"(?<=>)[^<]+", r"<c .*?</c>"]), text))):
        return text
    old = random.choice(pieces)
    new = random.choice(["", random.choice(pieces)[0], random.choice(WORDS), with_another_number(old[0], random)])
    return text[: old.start()] + new + text[old.end() :]


def _mutate_workbook(data: bytes, random: Random) -> bytes:
    """Inside the archive, since a changed byte of it only fails a checksum."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as source:
            parts = {name: source.read(name).decode() for name in source.namelist()}
        name = random.choice([name for name in parts if re.search("sheet|styles|Strings|workbook", name)])
    except Exception:  # libFuzzer has broken the archive, in any of many ways
        return data
    parts[name] = _mutate_xml(parts[name], random)
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, text in parts.items():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def mutate(data: bytes, random: Random) -> bytes:
    if data.startswith(b"PK"):
        return _mutate_workbook(data, random)
    return mutate_table(data.decode(errors="ignore"), random).encode()
