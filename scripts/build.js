// Builds dist/: the bundle, the WebAssembly it loads, the licences of what it bundles, and the type declarations.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { generateGrammar } from "./grammar.js";

fs.rmSync("dist", { recursive: true, force: true });
fs.writeFileSync("src/go/grammar.generated.ts", generateGrammar());

const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
const common = { bundle: true, platform: "node", target: "node20", external: Object.keys(manifest.dependencies) };

// The command is one function, which Node starts in half the time of a graph of ES modules. See src/cli/launch.ts.
const asCommonJs = { ...common, format: "cjs", define: { "import.meta.url": "__url" } };
const prologue = '"use strict"; const __url = require("node:url").pathToFileURL(__filename).href;';
const { metafile, outputFiles } = await build({
  ...asCommonJs,
  entryPoints: ["src/cli/main.ts"],
  minifyWhitespace: true,
  metafile: true,
  write: false,
  banner: { js: `(function (module, require, __filename, __import) { ${prologue}` },
  footer: { js: "})" },
});
await build({
  ...asCommonJs,
  entryPoints: { launch: "src/cli/launch.ts", "scout-thread": "src/run/scout-thread.ts" },
  outdir: "dist/js",
  outExtension: { ".js": ".cjs" },
  banner: { js: prologue },
});
fs.writeFileSync("dist/js/cli.js", outputFiles[0].text.replaceAll("await import(", "await __import("));
await build({
  ...common,
  entryPoints: {
    index: "src/index.ts",
    testing: "src/testing.ts",
    worker: "src/run/worker.ts",
    hooks: "src/codemod/script-hooks.ts",
  },
  outdir: "dist/js",
  format: "esm",
  splitting: true,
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

execFileSync(process.execPath, ["scripts/warm-up.js"], { stdio: "ignore" });
