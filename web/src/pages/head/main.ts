import { Crossfade } from "../../animation/crossfade";
import { Idle } from "../../animation/idle";
import { LiveConnection } from "../../api/connection";
import { fetchIdle } from "../../api/requests";
import { Characters } from "../../characters";
import { byId } from "../../ui/dom";
import { acceptChoice } from "../../ui/files/dialogs";
import { acceptDrops } from "../../ui/files/drop";
import { Notice } from "../../ui/notice";
import { Downloads } from "./controls/downloads";
import { Settings } from "./controls/settings";
import { Captions } from "./display/captions";
import { CharacterView } from "./display/character-view";
import { showConnection, showOutputs } from "./display/connection-status";
import { Deck } from "./display/deck";
import { MouthShapes } from "./display/mouth-shapes";
import { askLanguage, sortFiles } from "./sources/chosen-files";
import { MicrophoneSource } from "./sources/microphone";
import { RecordingSource } from "./sources/recording";
import type { Source } from "./sources/source";
import { TextSource } from "./sources/text";

const PICTURE_NAME = /\.(png|jpe?g|webp|gif|bmp|tga|ktx2|avif)$/i;

const connection = new LiveConnection(showConnection);
connection.onOutputs = showOutputs;
const figure = new CharacterView();
// The sources share one notice, since only one of them is active.
const notice = new Notice();
const characters = new Characters(figure, openFiles);
// Files are taken in the order in which they came, since a script goes with the recording before it.
let sorting: Promise<unknown> = connection.info;
const info = await connection.info;

const deck = new Deck();
const settings = new Settings(info);
const microphone = new MicrophoneSource(connection, settings, deck, notice);
const recording = new RecordingSource(info.limits, settings, deck, notice);
const typed = new TextSource(info.limits, settings, deck, notice, figure);
const captions = new Captions();
const downloads = new Downloads(() => characters.id);
const idle = new Idle(fetchIdle);
const pose = new Crossfade(info.curves);
const mouthShapes = new MouthShapes(pose);
let source: Source | undefined;

function switchTo<T extends Source>(next: T): T {
  notice.clear();
  characters.release();
  if (source !== next) source?.stop();
  source = next;
  return next;
}

function draw(milliseconds: number): void {
  requestAnimationFrame(draw);
  const seconds = milliseconds / 1000;
  const { moment, view, isAudible } = source?.update() ?? {};
  const held = isAudible ? undefined : characters.moment;
  pose.update(held ?? moment ?? idle.momentAt(seconds, settings.gestures), seconds);
  figure.draw(pose, seconds);
  mouthShapes.update();
  deck.update(view, seconds);
  captions.update(view);
  downloads.update(source?.result);
}

characters.onHold = () => source?.pause?.();
recording.transport.onSeek = () => characters.release();
settings.onVoice = () => microphone.restartVoice();
settings.onGestures = () => {
  connection.setGestures(settings.gestures);
  connection.setArticulation(settings.articulation);
  connection.setStyle(settings.style);
  recording.refreshTrack();
};

function openFiles(files: File[]): void {
  sorting = sorting.then(async () => {
    const { others, ready } = await characters.take(files);
    // A picture that came with a model is a preview or a spare texture.
    const rest = ready ? others.filter(({ name }) => !PICTURE_NAME.test(name)) : others;
    notice.attempt(() => rest.length > 0 && openVoice(rest, ready));
  });
}

async function openVoice(files: File[], ready: Promise<void> | undefined): Promise<void> {
  const { audio, script, track } = sortFiles(files);
  // A saved track already holds its words, so a script beside it is not needed.
  if (!script || track) return switchTo(recording).openFiles(audio, undefined, track, ready);
  const checkVoice = () => {
    if (audio || recording.hasVoice) return;
    throw new Error(`${script.name}: a script needs its recording. Choose or drop the two together.`);
  };
  checkVoice();
  const lang = await askLanguage(script.name);
  if (!lang) return;
  // The recording may have been refused meanwhile.
  checkVoice();
  return switchTo(recording).openFiles(audio, { file: script, lang }, undefined, ready);
}

acceptChoice(byId("open"), byId("picker"), openFiles);
acceptDrops(byId("drop-hint"), openFiles);
byId("sample").addEventListener("click", () => switchTo(recording).openSample());
byId("type").addEventListener("click", () => switchTo(typed).open());
byId("microphone").addEventListener("click", () =>
  microphone.isOn ? microphone.stop() : switchTo(microphone).start(),
);
byId<HTMLFieldSetElement>("sources").disabled = false;
requestAnimationFrame(draw);
