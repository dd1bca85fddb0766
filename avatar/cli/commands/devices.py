"""avatar devices: the microphones that `avatar live --input` can take."""

import argparse

from ..terminal import messages


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Give `avatar live --input` a number, or a part of a name."


def run(args: argparse.Namespace) -> int:
    from ...live.devices import input_devices, portaudio

    with messages.drivers_silenced(), portaudio() as audio:
        devices = input_devices(audio)
    if not devices:
        messages.note("found no microphone; plug one in, and allow this program to use it")
    for device in devices:
        channels = f"{device.channels} channel{'s' if device.channels > 1 else ''}"
        default = ", default" if device.is_default else ""
        name = messages.printable(device.name)
        print(f"{device.number:3}  {name}  ({device.host_api}, {channels}, {device.sample_rate} Hz{default})")
    return 0
