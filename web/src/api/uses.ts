import { request } from "./requests";

export type Used = "characters" | "motions" | "pictures" | "recordings" | "speakers";

/** Asks the user before something is deleted, and names the shows that would be left without it. */
export async function confirmDeletion(question: string, kind: Used, name: string): Promise<boolean> {
  const { shows }: { shows: string[] } = await (
    await request(`api/studio/uses/${kind}/${encodeURIComponent(name)}`, {})
  ).json();
  const users = shows.map((show) => `“${show}”`).join(", ");
  const warning = shows.length === 1 ? `The show ${users} uses it` : `The shows ${users} use it`;
  return confirm(shows.length ? `${warning}, and will be left without it.\n\n${question}` : question);
}
