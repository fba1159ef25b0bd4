"""The sample files and the limits in docs/formats.md are the reader's own."""

import re
from pathlib import Path

from matchproof.base.numbers import MAX_DIGITS, MAX_EXPONENT
from matchproof.formats import loads
from matchproof.formats.strict_json import MAX_NESTING
from matchproof.formats.tables.rows import MAX_COLUMNS
from matchproof.formats.text import MAX_BYTES, MAX_VALUES
from matchproof.model import Adwords, BMatching, Instance

PAGE = (Path(__file__).parents[2] / "docs" / "formats.md").read_text("utf-8")


def test_the_samples_are_read():
    blocks = re.findall(r"```(?:json|csv)\n(.*?)```", PAGE, re.DOTALL)
    correlated, b_matching, adwords, edges, matrix = map(loads, blocks)
    assert (type(b_matching), type(adwords)) == (BMatching, Adwords)
    assert edges == matrix == Instance(correlated.resources, correlated.arrivals)


def test_the_stated_limits_are_the_real_ones():
    stated = re.findall(r"\| ±?([\d,]+)(?: MiB)? \|", PAGE.partition("## Limits")[2])
    real = [MAX_BYTES >> 20, MAX_VALUES, MAX_COLUMNS, MAX_NESTING, MAX_DIGITS, MAX_EXPONENT]
    assert stated == [f"{limit:,}" for limit in real]
