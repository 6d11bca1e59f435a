"""What is plugged in, and which source to use when none is named.

Devices are known by their USB ids alone: no port is opened, let alone written to.
"""

import logging
import os
from dataclasses import dataclass, replace
from typing import Any

from serial.tools import list_ports

from emgcontrol.core.errors import UserError
from emgcontrol.core.settings import load_settings, update_settings
from emgcontrol.core.text import printable
from emgcontrol.sources.source import SourceOptions

log = logging.getLogger(__name__)

PORT_KINDS = ("serial", "spikershield", "chords", "bitalino", "myo")
MYO_DONGLE = (0x2458, 0x0001)
HUMAN_SPIKERBOX = (0x2E73, 0x0004)
MUSCLE_SPIKERBOX_PRO = (0x2E73, 0x0006)
KNOWN_USB_IDS = {
    MYO_DONGLE: ("myo", "Myo dongle"),
    HUMAN_SPIKERBOX: ("spikershield", "Human SpikerBox"),
    MUSCLE_SPIKERBOX_PRO: ("spikershield", "Muscle SpikerBox Pro"),
}
# Makers of boards, and of the USB chips on their clones. The id cannot tell the sketch.
BOARD_VENDORS = {
    0x0403: "FTDI serial adapter",
    0x0483: "STM32 board",
    0x10C4: "CP210x serial adapter",
    0x16C0: "Teensy",
    0x1A86: "CH340 serial adapter",
    0x1B4F: "SparkFun board",
    0x2341: "Arduino",
    0x239A: "Adafruit board",
    0x2A03: "Arduino",
    0x2E8A: "Raspberry Pi Pico",
    0x303A: "ESP32 board",
}


@dataclass(frozen=True)
class Device:
    spec: str  # what to type after --source
    name: str
    alternatives: tuple[str, ...] = ()  # the specs for other firmware that it may be running
    likely: bool = True  # False for a port that may as well be a modem or a printer
    port: str | None = None


def find_devices() -> list[Device]:
    """What is on the serial ports. Quick, and sends nothing anywhere."""
    devices = []
    for found in sorted(list_ports.comports(), key=lambda found: str(found.device)):
        port = found.device
        if known := KNOWN_USB_IDS.get((found.vid, found.pid)):
            devices.append(Device(f"{known[0]}:{port}", known[1], port=port))
        elif "bitalino" in f"{port} {found.description}".lower():
            devices.append(Device(f"bitalino:{port}", "BITalino", port=port))
        elif found.vid is not None:
            name = printable(found.product or BOARD_VENDORS.get(found.vid, "USB serial port"))
            others = (f"spikershield:{port}", f"chords:{port}")
            devices.append(Device(f"serial:{port}", name, others, found.vid in BOARD_VENDORS, port))
        elif "rfcomm" in port or "BTHENUM" in found.hwid:
            name = "Bluetooth serial port"
            devices.append(Device(f"bitalino:{port}", name, (f"serial:{port}",), False, port))
    return devices


def usb_id(port: str) -> tuple[int, int] | None:
    """The vendor and the product behind a port, which may be named by a link to it."""
    for found in list_ports.comports():
        if found.vid is not None and found.device in (port, os.path.realpath(port)):
            return found.vid, found.pid
    return None


def choose_source(
    spec: str | None, options: SourceOptions, *, allow_sim: bool
) -> tuple[str, SourceOptions]:
    """The source named; else the last that worked; else the only one found; else the simulator.

    The last one is passed over when its port is gone and something else can stand in.
    """
    if spec is not None:
        return spec, options
    settings, devices = load_settings(), find_devices()
    likely = [device for device in devices if device.likely]
    can_stand_in = len(likely) == 1 or (allow_sim and not likely)
    if settings.source and not (can_stand_in and _is_unplugged(settings.source, devices)):
        options = _with_remembered(options, settings.source_options)
        log.info("Using %s, as last time.", _as_typed(settings.source, options))
        return settings.source, options
    if len(likely) == 1:
        log.info("Using --source %s, the only device found.", likely[0].spec)
        return likely[0].spec, options
    if likely:
        choices = " or ".join(f"--source {device.spec}" for device in likely)
        raise UserError(f"Several devices are plugged in. Choose with {choices}.")
    if allow_sim:
        log.info("No device found. Using the simulated armband.")
        return "sim", options
    raise UserError(
        "No armband or board was found. Plug one in, or name it with --source; "
        "`emgcontrol devices` shows what to type."
    )


def remember_source(spec: str, options: SourceOptions) -> None:
    chosen = {"rate": options.rate, "baud": options.baud, "channels": options.channels}
    given = {name: value for name, value in chosen.items() if value is not None}
    update_settings(source=spec, source_options=given)


def _with_remembered(options: SourceOptions, saved: dict[str, Any]) -> SourceOptions:
    try:
        return replace(
            options,
            rate=options.rate or saved.get("rate"),
            baud=options.baud or saved.get("baud"),
            channels=options.channels or tuple(map(int, saved.get("channels") or ())) or None,
        )
    except (TypeError, ValueError):
        log.warning("The flags saved for that device make no sense, and are left out.")
        return options


def _as_typed(spec: str, options: SourceOptions) -> str:
    channels = ",".join(map(str, options.channels or ()))
    flags = {"source": spec, "rate": options.rate, "baud": options.baud, "channels": channels}
    return " ".join(f"--{name} {value}" for name, value in flags.items() if value)


def _is_unplugged(spec: str, devices: list[Device]) -> bool:
    kind, _, port = spec.partition(":")
    if kind == "myo" and not port:
        return not any(device.spec.startswith("myo:") for device in devices)
    listed = any(device.port == port for device in devices)
    return kind in PORT_KINDS and not listed and not os.path.lexists(port)
