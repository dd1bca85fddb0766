"""The plot of accuracy against delay."""

from matplotlib.figure import Figure

PEERS = {"pocketsphinx": "PocketSphinx 5 phone loop", "headaudio": "HeadAudio 0.1"}
WHOLE_FILE_AT = 240
OURS, ACCURATE, THEIRS = "#d9641e", "#7a2e9d", "#55657a"


def plot_accuracy(accuracy, peers, path):
    figure = Figure(figsize=(7, 3.8), layout="constrained")
    axes, delays = figure.subplots(), [int(name) for name in accuracy if name.isdigit()]
    scores = [accuracy[str(delay)]["accuracy"] for delay in delays]
    axes.plot(delays, scores, "o-", color=OURS)
    axes.plot(WHOLE_FILE_AT, accuracy["whole"]["accuracy"], "D", color=OURS)
    axes.text(100, scores[-1] + 0.035, "talking-avatar, fast", color=OURS, weight="bold", ha="center")
    axes.plot(WHOLE_FILE_AT, accuracy["accurate"]["accuracy"], "D", color=ACCURATE)
    axes.text(
        WHOLE_FILE_AT, accuracy["accurate"]["accuracy"] + 0.035, "accurate", color=ACCURATE, weight="bold", ha="right"
    )
    for name, label in PEERS.items():
        axes.axhline(peers[name]["accuracy"], color=THEIRS, linestyle="--", linewidth=1)
        axes.text(WHOLE_FILE_AT, peers[name]["accuracy"] - 0.055, label, color=THEIRS, ha="right")
    axes.set_xticks([*delays, WHOLE_FILE_AT], [*map(str, delays), "whole\nfile"])
    axes.set(xlabel="delay (ms)", ylabel="speech frames with the right viseme", ylim=(0, 0.95))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", alpha=0.2)
    figure.savefig(path, dpi=120)
