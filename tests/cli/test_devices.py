import shlex

from emgcontrol.sources.discovery import Device
from tests.emulators.boards import TextBoard
from tests.emulators.usb import PortList


def test_it_says_what_to_type_and_opens_no_port(cli, monkeypatch, tmp_path):
    ports = PortList(monkeypatch)
    monkeypatch.setattr("serial.Serial", None)
    with TextBoard(tmp_path / "port") as board:
        ports.add(board.path, 0x2341, 0x43, "[bold]Uno\x1b[2J")
        ports.add("COM4", 0x2458, 1)
        result = cli("devices")
    assert result.code == 0
    for words in (board.spec, f"chords:{board.path}", "myo:COM4", "sim"):
        assert f"--source {words}" in result.out
    assert "[bold]Uno [2J" in result.out
    assert board.received == b""


def test_it_searches_only_when_asked_and_a_name_stays_one_word(cli, monkeypatch):
    PortList(monkeypatch)
    stream = Device("lsl:Bob's $(amp); x", "EMG stream")
    monkeypatch.setattr("emgcontrol.sources.searching.search_wireless", lambda: [stream])
    plain = cli("devices")
    assert "lsl:" not in plain.out
    assert "No device found" in plain.err
    assert shlex.split(cli("devices", "--search").out.splitlines()[1]) == ["--source", stream.spec]
