import { request } from "../../../api/requests";
import { addCharacter } from "../../../characters/client";
import { splitCharacter } from "../../../characters/files";
import { saveSpeaker } from "../../../style/save-speaker";
import { byId, make, setText } from "../../../ui/dom";
import { acceptChoice } from "../../../ui/files/dialogs";
import { acceptDrops } from "../../../ui/files/drop";
import { formatOf, isRecording, stemOf, VIDEO_NAME } from "../../../ui/files/kinds";
import { Notice } from "../../../ui/notice";
import { inPageWords } from "../../../ui/wording";
import type { Selection } from "../desk/selection";
import type { RundownList } from "../rundown/list";
import type { Speakers } from "../sound/speakers";
import type { Editor } from "./editor";
import { explained } from "./setting-errors";

interface Kind {
  button: string;
  accept: string;
  add(file: File): Promise<unknown>;
}

/** Takes the operator's files, from the buttons or dropped on the page, and puts them to use. */
export function acceptUploads(editor: Editor, speakers: Speakers, selection: Selection, rundown: RundownList): void {
  const notice = new Notice();
  const addPicture = async (file: File) => {
    editor.set("picture.file", (await (await send("POST", "pictures", file)).json()).added);
    editor.set("picture.source", "file");
  };
  const addProfile = async (file: File) => speakers.choose(await saveSpeaker(stemOf(file.name), file));
  const addRecording = async (file: File) => {
    rundown.addRecording((await (await send("POST", "recordings", file)).json()).added);
  };
  const kinds = {
    motion: { button: "add-motion", accept: ".bvh", add: (file) => send("POST", "motions", file) },
    zoom: { button: "add-zoom", accept: ".csv,.tsv,.txt", add: (file) => send("PUT", "zoom-table", file) },
    show: { button: "import", accept: ".json", add: (file) => send("POST", "shows", file) },
    profile: { button: "add-profile", accept: ".json", add: addProfile },
    recording: { button: "add-recording", accept: "audio/*,video/*", add: addRecording },
    picture: { button: "add-picture", accept: "image/*,video/*", add: addPicture },
  } satisfies Record<string, Kind>;

  const kindOf = async (file: File): Promise<Kind> => {
    if ((await formatOf(file)) === "visemes-profile") return kinds.profile;
    // A video is a background, unless it is dropped while the rundown is in view.
    const isSound = !file.type.startsWith("video/") && !VIDEO_NAME.test(file.name);
    if (isRecording(file) && (isSound || !byId("rundown").hidden)) return kinds.recording;
    const suffix = file.name.slice(file.name.lastIndexOf(".")).toLowerCase();
    return Object.values(kinds).find(({ accept }) => accept.split(",").includes(suffix)) ?? kinds.picture;
  };
  /** One bad file does not stop the rest. */
  const add = async (character: File[], others: File[], chosen?: Kind) => {
    const problems: unknown[] = [];
    const step = ({ name }: File, work: () => Promise<unknown>) => {
      setText(byId("uploading-label"), `Adding ${name}…`);
      return work().catch((error) => problems.push(explained(error, name)));
    };
    notice.clear();
    byId("uploading").hidden = false;
    const files = await Promise.all(others.map(async (file) => ({ file, kind: chosen ?? (await kindOf(file)) })));
    const addEach = async (some: typeof files) => {
      for (const { file, kind } of some) {
        const empty = new Error(`${file.name}: is empty. Choose another file.`);
        await step(file, () => (file.size > 0 ? kind.add(file) : Promise.reject(empty)));
      }
    };
    // A show comes first, since the other files go into the show that is open.
    await addEach(files.filter(({ kind }) => kind === kinds.show));
    if (character[0])
      await step(character[0], async () => editor.set(selection.path("character"), (await addCharacter(character)).id));
    await addEach(files.filter(({ kind }) => kind !== kinds.show));
    byId("uploading").hidden = true;
    notice.set(problems.length > 1 ? [...new Set(problems.map(inPageWords))].slice(0, 3).join(" ") : problems[0]);
  };
  const choose = (button: string, accept: string, onFiles: (files: File[]) => void) =>
    acceptChoice(byId(button), Object.assign(make("input", ""), { type: "file", accept, multiple: true }), onFiles);

  choose("add-character", "", async (files) => {
    const { character, others } = await splitCharacter(files);
    await (character.length > 0 ? add(character, others) : add(files, []));
  });
  for (const kind of Object.values(kinds)) choose(kind.button, kind.accept, (files) => add([], files, kind));
  acceptDrops(byId("drop-hint"), async (files) => {
    const { character, others } = await splitCharacter(files);
    await add(character, others);
  });
}

function send(method: string, route: string, file: File): Promise<Response> {
  return request(`api/studio/${route}`, { name: file.name }, { method, body: file });
}
