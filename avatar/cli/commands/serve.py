"""`avatar serve`: the pages and their API."""

import argparse
import contextlib
import dataclasses
import gc
import os
from pathlib import Path

from ..arguments import options
from ..terminal import messages

DEFAULT_PORT = 8765
MAX_VOICES = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--character",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="a glTF, GLB or VRM, key faces, or built-in-2; may be repeated, and the first is the default",
    )
    parser.add_argument("--mapping", type=Path, metavar="FILE", help="a mapping file for the first character")
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on. 0.0.0.0 admits other machines, with a token (default: %(default)s)",
    )
    parser.add_argument(
        "--port",
        type=int,
        default=DEFAULT_PORT,
        metavar="N",
        help="the port; 0 picks a free one (default: %(default)s)",
    )
    parser.add_argument(
        "--data-dir",
        type=Path,
        metavar="DIR",
        help="the folder for characters, shows, lessons and history (default: your data folder)",
    )
    parser.add_argument(
        "--allow-host", action="append", default=[], metavar="NAME", help="another host name to answer to"
    )
    parser.add_argument(
        "--allow-origin",
        action="append",
        default=[],
        metavar="ORIGIN",
        help="a site that may embed the head, such as http://localhost:3000; may be repeated",
    )
    parser.add_argument(
        "--to",
        action="append",
        default=[],
        metavar="URL",
        help=f"gets the face of the page's microphone, or of the studio's first character: {options.OUTPUTS_HELP}",
    )
    parser.add_argument(
        "--second-to",
        action="append",
        default=[],
        metavar="URL",
        help="as --to, for the studio's second character; may be repeated",
    )
    options.add_output_rate(parser)
    parser.add_argument(
        "--captions-to",
        action="append",
        default=[],
        metavar="URL",
        help="gets the studio's live captions: tcp://HOST:PORT, eeg://HOST or obs://HOST; may be repeated",
    )
    parser.add_argument(
        "--max-voices",
        type=options.number(int, 1, MAX_VOICES),
        metavar="N",
        help="live voices at once (default: 48, or 24 on one core)",
    )
    secure = parser.add_mutually_exclusive_group()
    secure.add_argument(
        "--https", action="store_true", help="serve https with a self-signed certificate, kept in the data folder"
    )
    secure.add_argument("--certificate", type=Path, metavar="FILE", help="serve https with this PEM certificate")
    parser.add_argument("--key", type=Path, metavar="FILE", help="the certificate's PEM private key")


def run(args: argparse.Namespace) -> int:
    from visemes import InputError

    from ...jobs import cores
    from ...outputs import open_output
    from ...resources import data_folder
    from ...server.limits import Limits
    from ...server.network import listener
    from ...server.network.certificate import self_signed
    from ...server.server import Server
    from ...studio.captions import open_destination

    if args.https and args.key:
        raise InputError(f"{args.key}: --https makes its own key; leave out --key, or use it with --certificate")
    if shared := set(args.to) & set(args.second_to):
        raise InputError(f"{min(shared)}: is given for both characters; give each its own port or subject")
    limits = Limits.for_cores(cores())
    is_secure = args.https or args.certificate is not None
    with listener.listen(args.host, args.port) as socket, contextlib.ExitStack() as stack:
        stack.enter_context(messages.log_shown())
        token = os.environ.get("AVATAR_TOKEN")
        access = listener.access_for(
            socket, host=args.host, allowed_hosts=args.allow_host, allowed_origins=args.allow_origin, token=token
        )
        certificate = args.certificate
        if args.https:
            certificate = self_signed(args.data_dir or data_folder(), listener.certificate_hosts(socket, access))

        def announce() -> None:
            address, *by_number = listener.page_addresses(socket, access, is_secure=is_secure)
            print(f"Open {address} (Ctrl-C stops it)", flush=True)
            for other in by_number:
                print(f"  or {other}", flush=True)
            if args.https:
                print("Each browser warns once that the certificate is self-signed. Choose to continue.", flush=True)
            if access.origins:
                print(f"Other sites embed the head from {listener.script_address(address, access)}", flush=True)
            if not is_secure and not listener.is_loopback(socket):
                messages.warning(
                    "without https, browsers on other machines refuse the microphone and the token travels in clear; "
                    "add --https"
                )

        server = Server(
            access=access,
            limits=dataclasses.replace(limits, voices=args.max_voices or limits.voices),
            on_ready=announce,
            outputs=[stack.enter_context(open_output(url, fps=args.fps)) for url in args.to],
            second_outputs=[stack.enter_context(open_output(url, fps=args.fps)) for url in args.second_to],
            caption_feeds=[stack.enter_context(contextlib.closing(open_destination(url))) for url in args.captions_to],
            data_dir=args.data_dir,
            characters=args.character,
            mapping=args.mapping,
            certificate=certificate,
            key=args.key,
        )
        # A full collection would walk all that has been loaded, and every voice would wait for it.
        gc.freeze()
        # Ctrl-C is how a server is meant to end.
        with contextlib.suppress(KeyboardInterrupt):
            server.run([socket])
    return 0
