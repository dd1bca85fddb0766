// The server's address is taken from this script's own, in static/, so it is right in another site's page too.
const server = new URL("..", import.meta.url);

/** Our own pages have a cookie. Another site's page has to put the token in each address. */
export function useToken(token: string): void {
  server.searchParams.set("token", token);
}

export function serverUrl(path: string): URL {
  const url = new URL(path, server);
  for (const [name, value] of server.searchParams) url.searchParams.set(name, value);
  return url;
}
