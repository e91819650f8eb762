import pytest

from spa01.batch.settings import BatchSettings
from spa01.errors import Spa01Error


def test_settings_open_as_they_were_saved(tmp_path):
    settings = BatchSettings(
        channel='N "1" ñ\\', units="g", f3=10, auto_corners=True, periods=[0, 1e-2]
    )
    settings.save(tmp_path / "a.toml")
    assert BatchSettings.load(tmp_path / "a.toml") == settings


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_settings_written_by_hand(tmp_path, encoding):
    (tmp_path / "a").write_text("# año\r\nchannel = 2\r\nf1 = 1\r\n", encoding, newline="")
    assert BatchSettings.load(tmp_path / "a") == BatchSettings(channel="2", f1=1.0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("f1 = 1\nf9 = 2", "line 2: there is no setting called 'f9'"),
        ("\nf1 = 0,2\n", "line 2: this is not a settings file"),
        ('f1 = "0.2"', "line 1: f1 must be a number"),
        ("f1 = true", "f1 must be a number"),
        ("f1 = nan", "finite"),
        ("dampings = [5]", "500"),
        ("format = 2", "upgrade"),
        ('units = "furlongs"', "unknown units"),
        ("f1 = 30", "must rise"),
        ("f1 = 1\nauto_corners = true", "not both"),
    ],
)
def test_wrong_settings_name_their_file_and_cause(tmp_path, text, message):
    (tmp_path / "a.toml").write_text(text)
    with pytest.raises(Spa01Error, match=rf"a\.toml.*{message}"):
        BatchSettings.load(tmp_path / "a.toml")
