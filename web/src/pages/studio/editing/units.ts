const FACTORS: Record<string, number> = { ms: 1000, "%": 100 };

/** The factor from a setting's unit to its control's, such as 1000 from seconds to milliseconds. */
export function factorOf(control: HTMLElement): number {
  return FACTORS[control.dataset.unit ?? ""] ?? 1;
}
