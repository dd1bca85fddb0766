export type Sound = MediaStream | HTMLMediaElement;

// An element can be given to one audio context in its life, and then sounds only through it.
const elementNodes = new WeakMap<HTMLMediaElement, MediaElementAudioSourceNode>();
const playing = new WeakMap<Sound, HeldSound>();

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

/** Plays a sound late enough for the lips. Heads that follow the same sound share one, so that it is heard once. */
export class HeldSound {
  private readonly delay: DelayNode;
  private heads = 0;
  private longest = 0;

  /** Each call needs a `release`. */
  static acquire(sound: Sound, input: AudioNode, seconds: number): HeldSound {
    const held = playing.get(sound) ?? new HeldSound(sound, input);
    playing.set(sound, held);
    held.heads++;
    held.longest = Math.max(held.longest, seconds);
    held.delay.delayTime.value = held.longest;
    return held;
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
