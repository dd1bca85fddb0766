import type { TrackJson } from "./track";

type Curves = Record<string, number[]>;

/** Joins the tracks of a text's sentences. Each lasts whole frames, and shares its last one with the next track. */
export function joinTracks(parts: readonly TrackJson[]): TrackJson {
  const first = parts[0] as TrackJson;
  const counts = parts.map(({ duration, fps }) => Math.round(duration * fps));
  const starts = counts.map((_, at) => counts.slice(0, at).reduce((sum, count) => sum + count, 0));
  const series = (of: (part: TrackJson) => number[] | undefined) =>
    parts.flatMap((part, at) => {
      const length = (counts[at] ?? 0) + Number(at === parts.length - 1);
      return Array.from({ length }, (_, frame) => of(part)?.[frame] ?? 0);
    });
  const curves = (of: (part: TrackJson) => Curves | undefined) => {
    const names = new Set(parts.flatMap((part) => Object.keys(of(part) ?? {})));
    return Object.fromEntries([...names].map((name) => [name, series((part) => of(part)?.[name])]));
  };
  const spans = <Span extends { start: number; end: number }>(of: (part: TrackJson) => Span[]) =>
    parts.flatMap((part, at) => {
      const later = (seconds: number) => Number((seconds + (starts[at] ?? 0) / first.fps).toFixed(4));
      return of(part).map((span) => ({ ...span, start: later(span.start), end: later(span.end) }));
    });
  return {
    ...first,
    duration: counts.reduce((sum, count) => sum + count, 0) / first.fps,
    phones: spans(({ phones }) => phones),
    words: spans(({ words }) => words),
    marks: spans(({ marks }) => marks ?? []),
    pitch: series(({ pitch }) => pitch),
    energy: series(({ energy }) => energy),
    curves: curves((part) => part.curves),
    style_curves: curves((part) => part.style_curves),
  };
}
