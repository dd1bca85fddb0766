"""An emotion changes what every output sends."""

import pytest
from pylivelinkface import FaceBlendShape, PyLiveLinkFace

import visemes
from avatar.outputs import open_output

# An ARKit shape, its VRM mood, its VRChat parameter, and its Face Cap index.
SIGNS = {
    "happy": ("cheekSquintLeft", "Fun", "CheekSquint", 20),
    "sad": ("mouthFrownLeft", "Sorrow", "MouthFrownLeft", 39),
    "angry": ("browDownLeft", "Angry", "BrowDown", 1),
    "fear": ("eyeWideLeft", "Surprised", "EyeWide", 17),
}


@pytest.mark.parametrize("emotion", SIGNS)
def test_an_emotion_reaches_every_protocol(speech, sent, udp, emotion):
    shape, mood, parameter, index = SIGNS[emotion]
    capitalised = shape[0].upper() + shape[1:]

    def received(style):
        frame = visemes.Animator(gestures=visemes.Gestures(blinks=0), style=style).push(speech)[-1]
        urls = ("osc://{}", "vmc://{}?face=both", "vrchat://{}", "facecap://{}")
        values = {message[:-1]: message[-1] for url in urls for message in sent(url, frame)}
        with open_output(f"livelink://{udp.place}") as output:
            output.send(frame)
        return [
            values[f"/avatar/blend/{shape}",],
            values["/VMC/Ext/Blend/Val", mood],
            values["/VMC/Ext/Blend/Val", capitalised],
            values[f"/avatar/parameters/v2/{parameter}",],
            values["/W", index],
            PyLiveLinkFace.decode(*udp.datagrams())[1].get_blendshape(FaceBlendShape[capitalised]),
        ]

    assert all(felt > plain + 0.2 for felt, plain in zip(received({emotion: 1}), received({}), strict=True))
