import codecs
import io
import sys

import pytest

from matchproof.errors import BadInput
from matchproof.formats import load, loads
from matchproof.model import Instance

NU = Instance({"café": 3, "€": 2}, [{"café": "1/3", "€": "1/4"}, {"€": 1}])
TEXTS = {
    "json": '{"resources": {"café": 3, "€": 2},\n'
    '"arrivals": [{"café": "1/3", "€": 0.25}, {"€": 1}]}',
    "edges": "arrival,resource,probability,weight\n1,café,1/3,3\n1,€,25%,2\n2,€,1,2\n",
    "matrix": "\tcafé\t€\nweight\t3\t2\n1\t1/3\t2.5e-1\n2\t\t1",
}
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


@pytest.mark.parametrize("shape", TEXTS)
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_any_encoding_and_line_end(shape, encoding):
    for end in ("\n", "\r\n", "\r", "\r\r\n"):
        assert loads(TEXTS[shape].replace("\n", end).encode(encoding)) == NU


@pytest.mark.parametrize("shape", TEXTS)
def test_a_dash_is_standard_input(shape, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TEXTS[shape].encode("utf-16"))))
    assert load("-") == NU
    with pytest.raises(BadInput, match="standard input: is empty"):
        load("-")


@pytest.mark.parametrize("shape", TEXTS)
def test_the_content_tells_the_format(shape, tmp_path):
    for name in ("a.json", "a.csv", "a"):
        (tmp_path / name).write_bytes(TEXTS[shape].encode())
        assert load(tmp_path / name) == NU


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "is empty"),
        (codecs.BOM_UTF8, "is empty"),
        (b"PK\x03\x04....", "save the sheet as CSV"),
        (b"arrival,resource\n1,a\0\n", "line 2: a zero byte"),
        ("arrival,resource".encode("utf-16")[:-1], "cut-off UTF-16-LE"),
        (b"arrival,resource\n1,caf\xc3\xa9\n2,caf\xe9", "line 3: the byte 0xE9 is not UTF-8"),
        (b"arrival,resource\r1,\x81", "line 2: the byte 0x81 is neither UTF-8 nor Windows-1252"),
    ],
)
def test_what_is_not_text_is_refused(data, message):
    with pytest.raises(BadInput, match=f"^f: .*{message}"):
        loads(data, "f")


def test_an_unreadable_path_is_named_without_its_escape_codes(tmp_path):
    with pytest.raises(BadInput, match=r"\\x1b\[2J: cannot be read: No such file"):
        load(tmp_path / "\x1b[2J")
    with pytest.raises(BadInput, match="cannot be read: Is a directory"):
        load(tmp_path)
