"""The digest of a folder's files."""

import pytest

from ktdmoea import source


@pytest.mark.parametrize("name", ["problems/engineering.json", "fronts.parquet", "a.py"])
def test_other_data_counts_as_other_code(name, tmp_path):
    (file := tmp_path / name).parent.mkdir(exist_ok=True)
    digests = set()
    for content in (b"before", b"after"):
        file.write_bytes(content)
        digests.add(source.digest(source.read_files(tmp_path)))
    assert len(digests) == 2 and "problems/engineering.json" in source.FILES
