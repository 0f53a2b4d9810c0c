// Builds dist/: the bundle, the WebAssembly it loads, the licences of what it bundles, and the type declarations.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

fs.rmSync("dist", { recursive: true, force: true });

const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
// Coverage is traced to the source by maps. A function that a bundle left out would count as covered.
const isForCoverage = Boolean(process.env.NODE_V8_COVERAGE);
const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  external: Object.keys(manifest.dependencies),
  sourcemap: isForCoverage,
  sourcesContent: false,
  treeShaking: !isForCoverage,
};

// Node reads all of a file before it runs any, so these large libraries, which few runs need, each have their own.
const APART = ["yaml", "picomatch"];
const apart = await build({
  ...common,
  entryPoints: Object.fromEntries(APART.map((name) => [name, name])),
  outdir: "dist/js",
  outExtension: { ".js": ".cjs" },
  format: "cjs",
  metafile: true,
});
const fromOwnFiles = {
  name: "libraries apart",
  setup({ onResolve }) {
    const filter = new RegExp(`^(${APART.join("|")})$`);
    onResolve({ filter }, ({ path }) => ({ path: `./${path}.cjs`, external: true }));
  },
};

// The command is one CommonJS file, which Node starts in half the time of a graph of ES modules.
const command = await build({
  ...common,
  entryPoints: { cli: "src/cli/main.ts" },
  outdir: "dist/js",
  outExtension: { ".js": ".cjs" },
  format: "cjs",
  define: { "import.meta.url": "__url" },
  banner: { js: '"use strict"; const __url = require("node:url").pathToFileURL(__filename).href;' },
  minifyWhitespace: !isForCoverage,
  plugins: [fromOwnFiles],
  metafile: true,
});
const library = await build({
  ...common,
  entryPoints: {
    index: "src/index.ts",
    testing: "src/testing.ts",
    worker: "src/worker.ts",
    "bridge-thread": "src/base/threads/bridge-thread.ts",
    "checker-thread": "src/go/toolchain/checker-thread.ts",
    "tree-sitter-thread": "src/codemod/query/tree-sitter/thread.ts",
    hooks: "src/codemod/script/module-hooks.ts",
  },
  outdir: "dist/js",
  format: "esm",
  splitting: true,
  plugins: [fromOwnFiles],
  metafile: true,
});

const webAssembly = [
  "node_modules/@wasm-fmt/gofmt/gofmt.wasm",
  "node_modules/web-tree-sitter/web-tree-sitter.wasm",
  "node_modules/tree-sitter-go/tree-sitter-go.wasm",
];
for (const file of webAssembly) fs.copyFileSync(file, `dist/${path.basename(file)}`);

fs.cpSync("src/pin/fixguards", "dist/fixguards", { recursive: true });
fs.cpSync("src/go/toolchain/checker", "dist/checker", { recursive: true });

const inputs = [apart, command, library].flatMap(({ metafile }) => Object.keys(metafile.inputs));
const bundled = [...webAssembly, ...inputs].flatMap(
  (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
);
const { packages } = JSON.parse(fs.readFileSync("package-lock.json", "utf8"));
const shippedWhole = Object.keys(packages).filter((folder) => packages[folder].inBundle);
// ts-morph has the TypeScript compiler inside it, without that compiler's licence.
const licensed = new Set([...bundled, ...shippedWhole, "node_modules/typescript"]);
const licences = [...licensed].sort().map((folder) => {
  const { name, license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, "utf8"));
  const file = fs.readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${folder} has no licence file to ship`);
  return `== ${name} (${license})\n\n${fs.readFileSync(`${folder}/${file}`, "utf8")}\n`;
});
// gofmt.wasm is built from Go's own formatter, and its package lacks Go's licence.
licences.push(`== Go (BSD-3-Clause)\n\n${fs.readFileSync("scripts/licences/go.txt", "utf8")}\n`);
fs.writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licences.join(""));

const emit = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "dist/types"];
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...emit], { stdio: ["ignore", 2, 2] });
