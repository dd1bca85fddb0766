import { LiveConnection } from "../api/connection";
import { fetchIdle, fetchMotions } from "../api/requests";
import { serverUrl } from "../api/server";
import type { ConnectionState } from "../api/socket";
import { characterSource } from "../stage";
import type { Backend } from "./backend";

const PROBLEMS: Partial<Record<ConnectionState, string>> = {
  offline: "The avatar server does not answer. Still trying.",
  busy: "The avatar server is at its limit of voices or connections. Still trying.",
  unauthorized: "The avatar server needs a token. Load the script from the address that “avatar serve” printed.",
  outdated: "The avatar server has been updated. Reload the page.",
};

/** The server that the script came from. */
export const serverBackend: Backend = {
  connect(onProblem) {
    let before: ConnectionState | undefined;
    const connection: LiveConnection = new LiveConnection((state) => {
      const problem =
        state === "refused" ? `The avatar server refused the voice: ${connection.refusal}` : PROBLEMS[state];
      if (problem && state !== before) onProblem(problem);
      before = state;
    });
    return connection;
  },
  idle: fetchIdle,
  character: (id) => characterSource(id || "default", serverUrl("")),
  motions: fetchMotions,
};
