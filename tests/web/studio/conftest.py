import pytest

from tests.avatar.server.studio_client import StudioClient


@pytest.fixture
def studio(address):
    """A client of the module's server, with the show back at its defaults."""
    client = StudioClient(address)
    client.change(**dict.fromkeys(client.get()["show"]))
    client.command("shot", "wide")
    return client
