"""Resuming a file of results."""

import pytest

import pzlc
from pzlc.parallel.journal import Journal, JsonLines


def test_every_cut_resumes_to_the_same_file(tmp_path):
    path, records = tmp_path / "out", [f"{n}a\n{n}b\n" for n in range(3)]
    whole = "head\n" + "".join(records)
    for cut in range(len(whole) + 1):
        path.write_text(whole[:cut])
        journal = Journal(path, True, header=b"head\n", lines=2)
        earlier = list(journal.earlier(lambda lines: b"".join(lines).decode(), "here"))
        with journal.writing() as write:
            for record in records[len(earlier) :]:
                write(record)
        assert earlier == records[: max(cut - 5, 0) // 6] and path.read_text() == whole


@pytest.mark.parametrize("text", ["my notes", "my notes\n", '{"id": 1}\nmore', '{"id": \n', "\n"])
def test_another_file_is_left_alone(tmp_path, text):
    (tmp_path / "out").write_text(text)
    with pytest.raises(pzlc.InputError, match="is not from here"):
        list(JsonLines(tmp_path / "out", True).objects(dict, "here"))
    assert (tmp_path / "out").read_text() == text
