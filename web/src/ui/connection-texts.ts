import type { ConnectionState } from "../api/socket";

export const CONNECTION_TEXTS: Record<ConnectionState, { label: string; advice?: string }> = {
  online: { label: "Connected" },
  offline: {
    label: "Reconnecting",
    advice: "The server is not answering. Once it runs again, this page picks up by itself.",
  },
  busy: { label: "Server full", advice: "The server is at its limit. This page joins as soon as there is room." },
  refused: { label: "Voice refused", advice: "The server refused this voice. Check the speaker under Settings." },
  unauthorized: { label: "Token needed", advice: "The server has a new token. Open the address that it printed." },
  outdated: { label: "Reload needed", advice: "The server was updated. Reload this page." },
};
