// `npm run package -- [PLATFORM... | all]` builds archives that need no Node on the machine, each with a checksum file.
// An archive holds one folder, which is the npm package with these additions:
//
//   bin/stringer-migrate    the launcher, and for Windows also bin/stringer-migrate.cmd
//   node/                   Node and its licence, apart from bin/ so that it never hides the user's own Node
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import * as tar from "tar";
import { downloadNode, HOST, NODE_BUILDS } from "./node-builds.js";
import { pack } from "./npm.js";

/** Every file gets this time, so that the same sources give the same archive. */
const MODIFIED = new Date("2000-01-01T00:00:00Z");

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { name, version } = JSON.parse(fs.readFileSync("package.json", "utf8"));
const platforms = platformsOf(process.argv.slice(2));

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "stringer-migrate-package-"));
try {
  const packageFile = pack(process.cwd(), scratch);
  for (const platform of platforms) {
    const folder = `${name}-${version}-${platform}`;
    assemble(path.join(scratch, folder), packageFile, platform);
    console.log(writeArchive(folder));
  }
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}

/** Returns the platforms that the arguments ask for, or this machine's if there are none. Exits on an unknown name. */
function platformsOf(args) {
  const known = Object.keys(NODE_BUILDS);
  const asked = args.length === 0 ? [HOST] : args.flatMap((arg) => (arg === "all" ? known : arg));
  const unknown = asked.find((platform) => !known.includes(platform));
  if (unknown === undefined) return new Set(asked);
  console.error(`error: there is no archive for ${unknown}; choose from ${known.join(", ")} and all`);
  process.exit(2);
}

/** Fills a new folder with everything that goes into one platform's archive. */
function assemble(root, packageFile, platform) {
  fs.mkdirSync(`${root}/node`, { recursive: true });
  tar.extract({ file: packageFile, cwd: root, strip: 1, sync: true, strict: true });
  // If the archive is unpacked inside a repository, git and this tool must not take its files for the user's.
  fs.writeFileSync(`${root}/.gitignore`, "*\n");

  const isWindows = platform.startsWith("windows");
  const node = downloadNode(NODE_BUILDS[platform], scratch);
  // The Windows package comes without the licence, which is the same for every platform.
  const { licence } = isWindows ? downloadNode(NODE_BUILDS["linux-x64"], scratch) : node;
  fs.renameSync(node.program, `${root}/node/${path.basename(node.program)}`);
  fs.renameSync(licence, `${root}/node/LICENSE`);

  fs.copyFileSync("scripts/launchers/stringer-migrate", `${root}/bin/stringer-migrate`);
  if (isWindows) fs.copyFileSync("scripts/launchers/stringer-migrate.cmd", `${root}/bin/stringer-migrate.cmd`);
}

/** Writes the archive of a folder in `scratch` to the working folder, with its checksum. Returns the archive's name. */
function writeArchive(folder) {
  const file = `${folder}.tar.gz`;
  const entries = fs.readdirSync(path.join(scratch, folder), { recursive: true }).map((entry) => `${folder}/${entry}`);
  const files = entries.filter((entry) => fs.statSync(path.join(scratch, entry)).isFile()).sort();
  // The modes must not depend on the umask, and only the launcher should be found as a command in bin/.
  const onWriteEntry = (entry) => {
    entry.stat.mode = /\/(bin\/stringer-migrate|node\/node(\.exe)?)$/.test(entry.path) ? 0o755 : 0o644;
  };
  const options = { gzip: true, portable: true, mtime: MODIFIED, sync: true, strict: true };
  tar.create({ ...options, file, cwd: scratch, onWriteEntry }, files);
  const checksum = createHash("sha256").update(fs.readFileSync(file)).digest("hex");
  fs.writeFileSync(`${file}.sha256`, `${checksum}  ${file}\n`);
  return file;
}
