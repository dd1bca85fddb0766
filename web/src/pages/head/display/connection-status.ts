import type { ConnectionState } from "../../../api/socket";
import { CONNECTION_TEXTS } from "../../../ui/connection-texts";
import { byId, setText } from "../../../ui/dom";
import { Notice } from "../../../ui/notice";

const notice = new Notice(byId("connection-notice"), false);

export function showConnection(state: ConnectionState): void {
  const { label, advice } = CONNECTION_TEXTS[state];
  byId("connection").dataset.state = state;
  setText(byId("connection-label"), label);
  notice.set(advice);
}

export function showOutputs(isFeeding: boolean | undefined): void {
  const label = isFeeding ? "Feeding the outputs" : "Outputs in use elsewhere";
  setText(byId("connection-label"), isFeeding === undefined ? CONNECTION_TEXTS.online.label : label);
}
