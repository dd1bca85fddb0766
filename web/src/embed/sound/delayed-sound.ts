export type Sound = MediaStream | HTMLMediaElement;

// A media element can be connected to only one audio context in its life, and is then heard only through that context.
const elementNodes = new WeakMap<HTMLMediaElement, MediaElementAudioSourceNode>();
const playing = new WeakMap<Sound, DelayedSound>();

export function elementNode(context: AudioContext, element: HTMLMediaElement): AudioNode {
  let node = elementNodes.get(element);
  if (!node) {
    node = context.createMediaElementSource(element);
    node.connect(context.destination);
    elementNodes.set(element, node);
    element.addEventListener("play", () => context.resume());
  }
  return node;
}

/** Delays a sound to match the lips. Heads that follow the same sound share one delay, so that it is heard once. */
export class DelayedSound {
  private readonly delay: DelayNode;
  private heads = 0;
  private longest = 0;

  /** Each call needs a `release`. */
  static acquire(sound: Sound, input: AudioNode, seconds: number): DelayedSound {
    const delayed = playing.get(sound) ?? new DelayedSound(sound, input);
    playing.set(sound, delayed);
    delayed.heads++;
    delayed.longest = Math.max(delayed.longest, seconds);
    delayed.delay.delayTime.value = delayed.longest;
    return delayed;
  }

  private constructor(
    private readonly sound: Sound,
    private readonly input: AudioNode,
  ) {
    const { context } = input;
    this.delay = new DelayNode(context);
    if (sound instanceof HTMLMediaElement) input.disconnect(context.destination);
    input.connect(this.delay).connect(context.destination);
  }

  /** The longest that any of its heads has asked for. */
  get seconds(): number {
    return this.longest;
  }

  release(): void {
    const { sound, input } = this;
    if (--this.heads > 0) return;
    playing.delete(sound);
    input.disconnect(this.delay);
    if (sound instanceof HTMLMediaElement) input.connect(input.context.destination);
  }
}
