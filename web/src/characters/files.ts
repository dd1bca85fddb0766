import { formatOf, isRecording, isScript, stemOf } from "../ui/files/kinds";

// Formats that cannot be read are listed too, so that the server can say how to convert them.
const MODEL_NAME = /\.(glb|gltf|vrm|obj|ply|stl|off|dae|fbx|blend|usdz?|pmx|zip)$/i;
const MAPPING_FORMAT = "avatar-mapping";
const MAPPING_NAME = /(^|[./])mapping\.json$/i;
const NEVER_A_PART = /\.(bvh|csv|tsv)$/i;
const NOTES_NAME = /^(licen[cs]e|readme|credits)/i;
// In a GLB, the file's header and the first chunk's header come before the JSON.
const [JSON_LENGTH_AT, JSON_AT] = [12, 20];

/** Splits dropped files into those of a character, if there is one, and the others. */
export async function splitCharacter(files: readonly File[]): Promise<{ character: File[]; others: File[] }> {
  const models = files.filter(({ name }) => MODEL_NAME.test(name));
  if (models.length === 0) return { character: [], others: [...files] };
  const hasSideFiles = (await Promise.all(models.map(refersToFiles))).includes(true);
  const spoken = new Set(files.filter(isRecording).map(({ name }) => stemOf(name)));
  const split = { character: [] as File[], others: [] as File[] };
  for (const file of files) {
    const format = await formatOf(file);
    const isOwn = format === MAPPING_FORMAT || MAPPING_NAME.test(file.name) || models.includes(file);
    // A model's folder also has notes and previews, which nobody meant as a script or a background.
    const isInFolder = models.some(({ name }) => name.includes("/") && name.split("/")[0] === file.name.split("/")[0]);
    const isNote = (isInFolder || NOTES_NAME.test(file.name)) && !spoken.has(stemOf(file.name));
    const hasOtherUse = isRecording(file) || NEVER_A_PART.test(file.name) || /^(visemes|talking-avatar)-/.test(format);
    if (isOwn || (hasSideFiles && !hasOtherUse && (isNote || !isScript(file)))) split.character.push(file);
    else if (hasOtherUse || !isNote) split.others.push(file);
  }
  // The server identifies a character by its files' paths. A self-contained model must get one id from any folder.
  if (!hasSideFiles && split.character.length === 1) split.character = models.map(withoutFolders);
  return split;
}

/** A mapping file that came without a model is for the character on stage. */
export async function findMapping(files: readonly File[]): Promise<File | undefined> {
  for (const file of files) {
    if (MAPPING_NAME.test(file.name) || (await formatOf(file)) === MAPPING_FORMAT) return file;
  }
  return undefined;
}

function withoutFolders(file: File): File {
  return new File([file], file.name.replace(/^.*\//, ""));
}

async function refersToFiles(model: File): Promise<boolean> {
  if (!/\.(glb|vrm)$/i.test(model.name)) return !/\.zip$/i.test(model.name);
  try {
    const length = new DataView(await model.slice(0, JSON_AT).arrayBuffer()).getUint32(JSON_LENGTH_AT, true);
    return /"uri"\s*:\s*"(?!data:)/.test(await model.slice(JSON_AT, JSON_AT + length).text());
  } catch {
    // The server says what is wrong with it.
    return false;
  }
}
