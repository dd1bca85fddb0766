// These read the element's attributes. Each returns undefined for a missing value, and throws for a wrong one.

export function wholeNumber(element: Element, name: string, lowest: number, highest: number): number | undefined {
  const text = element.getAttribute(name);
  if (!text) return;
  if (/^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= highest) return Number(text);
  throw new RangeError(`${name} must be a whole number from ${lowest} to ${highest}.`);
}

export function oneOf<T extends string>(name: string, text: string | null, choices: readonly T[]): T | undefined {
  const found = choices.find((known) => known === text?.toLowerCase());
  if (text && !found) throw new RangeError(`${name} must be one of ${choices.join(", ")}.`);
  return found;
}
