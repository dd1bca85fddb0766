"""An output's URL: its host and port, and the options in its query."""

from collections.abc import Sequence
from urllib.parse import unquote, urlsplit

from visemes import InputError

_SWITCH = {"1": True, "on": True, "true": True, "yes": True, "0": False, "off": False, "false": False, "no": False}


class Address:
    """Each option is asked for by name. `check_options` then refuses those that nobody asked for."""

    def __init__(self, url: str) -> None:
        self.url = url
        self._place, _, query = url.partition("?")
        self.scheme = self._place.partition("://")[0].lower()
        # Not parse_qs: a + in a file's name is no space.
        self._fields = [field for field in query.split("&") if field]
        self._asked: list[str] = []

    def host_and_port(self, usual_port: int | None = None) -> tuple[str, int]:
        """A protocol that has a usual port may leave out both."""
        try:
            parts = urlsplit(self._place)
            host = parts.hostname or (usual_port and "127.0.0.1")
            port = usual_port if parts.port is None else parts.port
            if host and port and not (parts.path.strip("/") or parts.fragment or parts.username):
                return host, port
        except ValueError:
            pass
        example = f"{self.scheme}://127.0.0.1:{usual_port or 9000}"
        raise self.error(f"expected just a host and a port from 1 to 65535, as in {example}")

    def text(self, name: str) -> str | None:
        self._asked.append(name)
        values = [unquote(field.partition("=")[2]) for field in self._fields if _name(field) == name]
        if len(values) > 1:
            raise self.error(f"{name} is given twice; keep one")
        return values[0] if values else None

    def choice(self, name: str, choices: Sequence[str]) -> str:
        """The first choice is the default."""
        value = self.text(name)
        if value is not None and value.lower() not in choices:
            raise self.error(f"{name} must be one of {', '.join(choices)}")
        return (value or choices[0]).lower()

    def switch(self, name: str) -> bool:
        """On, unless the URL turns it off."""
        value = (self.text(name) or "on").lower()
        if value not in _SWITCH:
            raise self.error(f"{name} must be on or off")
        return _SWITCH[value]

    def number(self, name: str, lowest: float, highest: float, *, default: float) -> float:
        value = self.text(name)
        try:
            if lowest <= (number := default if value is None else float(value)) <= highest:
                return number
        except ValueError:
            pass
        raise self.error(f"{name} must be a number from {lowest:g} to {highest:g}")

    def check_options(self) -> None:
        for name in map(_name, self._fields):
            if name not in self._asked:
                raise self.error(f"unknown option {name!r}; this output takes {', '.join(sorted(set(self._asked)))}")

    def remainder(self) -> str:
        """The URL without the options that were asked for."""
        query = "&".join(field for field in self._fields if _name(field) not in self._asked)
        return f"{self._place}?{query}" if query else self._place

    def error(self, message: str) -> InputError:
        return InputError(f"{self.url}: {message}")


def _name(field: str) -> str:
    return field.partition("=")[0].lower()
