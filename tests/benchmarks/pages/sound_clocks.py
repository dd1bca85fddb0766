"""An hour of the studio's and the embedded head's playback, on a simulated sound card that is 0.1 % slow or fast."""

import json

from tests.web.audio.clocks import simulate

if __name__ == "__main__":
    print(json.dumps(simulate(minutes=60)))
