"""The system's list of serial ports, with only what a test puts in it."""

from serial.tools.list_ports_common import ListPortInfo


class PortList(list):
    def __init__(self, monkeypatch):
        monkeypatch.setattr("serial.tools.list_ports.comports", lambda: list(self))

    def add(self, path, vendor=None, product=None, name=None):
        port = ListPortInfo(str(path), skip_link_detection=True)
        port.vid, port.pid, port.product = vendor, product, name
        self.append(port)
