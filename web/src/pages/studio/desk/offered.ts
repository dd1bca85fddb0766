import type { StudioLink } from "../../../studio/link";
import type { Command, Show } from "../../../studio/show";
import type { Editor } from "../editing/editor";
import { isSame } from "./names";

export function needsTwo({ action, value, character }: Command): boolean {
  const isConversation = action === "look" && (value === "auto" || value === "partner");
  return character === 2 || action === "frame" || action === "select" || isConversation;
}

export function needsRundown({ action }: Command): boolean {
  return action === "take" || action === "cue";
}

/** Whether the show has what a command needs. If not, the desk hides the command, and its key does nothing. */
export function isOffered(command: Command, show: Show): boolean {
  return (show.second.enabled || !needsTwo(command)) && (show.rundown.length > 0 || !needsRundown(command));
}

/** A show that was saved without some commands gets their usual keys, where those are free. */
export function addUsualKeys(link: StudioLink, editor: Editor, isWanted: (command: Command) => boolean): void {
  const { show, usual_bindings: usual = [] } = link.settings ?? {};
  const bindings = show?.bindings ?? [];
  const added = usual.filter(
    (it) => isWanted(it) && !bindings.some((own) => own.input === it.input || isSame(own, it)),
  );
  if (added.length > 0) editor.set("bindings", [...bindings, ...added]);
}
