"""Runs `avatar serve`, and opens the address that it announces in a browser."""

import os
import re
import signal
import subprocess
import sys
import threading
import webbrowser


def main() -> int:
    # With no screen, webbrowser would start a text browser in this terminal.
    should_open = sys.platform in ("darwin", "win32") or bool({"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys())
    command = [sys.executable, "-m", "avatar", "serve", *sys.argv[1:]]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: server.terminate())
        for line in server.stdout or ():
            print(line, end="", flush=True)
            if should_open and (address := re.search(r"https?://\S+", line)):
                threading.Thread(target=webbrowser.open, args=[address[0]], daemon=True).start()
                should_open = False
    # A negative status is the signal that stopped the server. Any but these two means a crash or a lack of memory.
    if server.returncode in (-signal.SIGINT, -signal.SIGTERM):
        return 0
    if server.returncode < 0:
        print(f"avatar serve was stopped by signal {-server.returncode}.", file=sys.stderr)
    return abs(server.returncode)


if __name__ == "__main__":
    sys.exit(main())
