"""What a learner does on the page."""

import soundfile
from playwright.sync_api import expect

from tests.web.harness import button

# The fake microphone starts to play before the page listens, which on a busy machine is seconds later.
LEAD_SECONDS = 4
# Keeps each sound that the page plays.
LISTEN = """
window.played = [];
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function (...when) { played.push(this.buffer); start.apply(this, when); };
"""
# Counts the microphone's hundredths of a second from the first loud one. On a busy machine they lag the clock.
COUNT_CHUNKS = """
window.chunks = 0;
window.AudioWorkletNode = class extends AudioWorkletNode {
  constructor(...what) {
    super(...what);
    this.port.addEventListener("message", ({ data }) => { if (chunks || data.peak > 0.03) chunks++; });
  }
};
"""


def type_text(page, text):
    page.get_by_label("Your own text").fill(text)
    page.keyboard.press("Enter")
    expect(button(page, "Play the example")).to_be_enabled()


def set_name(page, name):
    page.get_by_label("Your name").fill(name)
    page.keyboard.press("Tab")
    expect(page.locator("#summary")).to_contain_text(name)


def played(page, count):
    """Waits for that many sounds, and gives their lengths."""
    page.wait_for_function("count => played.length >= count", arg=count)
    return page.evaluate("played.splice(0).map(sound => sound.duration)")


def finish_recording(page, recording):
    """Waits until the microphone has played it, and presses Stop."""
    page.wait_for_function("count => chunks > count", arg=100 * (soundfile.info(recording).duration + 0.7))
    button(page, "Stop").press("Enter")
    page.wait_for_selector(".phones, .notice:visible")
    expect(page.locator(".notice")).to_be_hidden(timeout=1)
