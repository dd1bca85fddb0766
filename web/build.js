// Bundles each folder of src/pages into dist/<name>.html and dist/static/.
import { existsSync, readFileSync } from "node:fs";
import { copyFile, readdir, rm, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { BUNDLING, copyDecoders, licenses } from "./bundling.js";

/** A page's HTML, with src/design/parts/NAME.html in place of each `<!-- part: NAME -->`, and its own link marked. */
function assemble(page) {
  return readFileSync(`src/pages/${page}/index.html`, "utf8")
    .replace(/<!-- part: ([\w-]+) -->/g, (_, name) => readFileSync(`src/design/parts/${name}.html`, "utf8"))
    .replace(`data-page="${page}"`, 'aria-current="page"');
}

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
const pages = await readdir("src/pages");

await rm("dist", { recursive: true, force: true });
await build({
  ...BUNDLING,
  entryPoints: [
    ...pages
      .flatMap((page) => ["ts", "css"].map((type) => ({ in: `src/pages/${page}/main.${type}`, out: page })))
      .filter((entry) => existsSync(entry.in)),
    { in: "src/embed/main.ts", out: "embed" },
    { in: "src/audio/capture.worklet.ts", out: "capture.worklet" },
    { in: "src/stage/loading/decoder.worker.ts", out: "decoder.worker" },
  ],
  outdir: "dist/static",
  // Icons are inlined, since a page that has lost its server needs them most.
  loader: { ".woff2": "file", ".svg": "dataurl", ".glsl": "text" },
});
await copyFile("src/design/logo.svg", "dist/static/logo.svg");
await copyDecoders("dist/static");
for (const page of pages) await writeFile(`dist/${page}.html`, assemble(page));

// The bundle holds other people's code and a font, so their licences travel with it.
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
await writeFile("dist/static/licenses.txt", await licenses(Object.keys(dependencies)));
