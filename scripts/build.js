// Builds dist/: the bundle, the WebAssembly it loads, the licences of what it bundles, and the type declarations.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { generateGrammar } from "./grammar.js";

fs.rmSync("dist", { recursive: true, force: true });
fs.writeFileSync("src/go/grammar.generated.ts", generateGrammar());

const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
const { metafile } = await build({
  entryPoints: {
    cli: "src/cli/main.ts",
    index: "src/index.ts",
    testing: "src/testing.ts",
    worker: "src/run/worker.ts",
    hooks: "src/codemod/script-hooks.ts",
  },
  outdir: "dist/js",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: Object.keys(manifest.dependencies),
  metafile: true,
  // Bundled CommonJS packages call require() for Node's own modules.
  banner: {
    js: 'import { createRequire as __require_ } from "node:module"; var require = __require_(import.meta.url);',
  },
});

// tree-sitter-go is not a dependency of the package, because installing it may start a C compiler.
const wasm = [
  "node_modules/web-tree-sitter/web-tree-sitter.wasm",
  "node_modules/tree-sitter-go/tree-sitter-go.wasm",
  "node_modules/@wasm-fmt/gofmt/gofmt.wasm",
];
for (const file of wasm) fs.copyFileSync(file, `dist/${path.basename(file)}`);

const bundled = [...wasm, ...Object.keys(metafile.inputs)].flatMap(
  (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
);
const licences = [...new Set(bundled)].sort().map((folder) => {
  const { name, license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, "utf8"));
  const file = fs.readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `== ${name} (${license})\n\n${file ? fs.readFileSync(`${folder}/${file}`, "utf8") : ""}\n`;
});
fs.writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licences.join(""));

const emit = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "dist/types"];
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...emit], { stdio: ["ignore", 2, 2] });
