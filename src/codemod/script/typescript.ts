// Type-checks and compiles a TypeScript transform. ts-morph is large, so this module is imported only for one.
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { Project, ts, type Diagnostic } from "ts-morph";
import { MigrateError } from "../../base/errors.js";
import { installedFile } from "../../base/installation.js";
import type { Script } from "./load.js";

export function compileTypeScript(file: string, cwd: string): Pick<Script, "sources" | "links" | "maps"> {
  const project = new Project({ compilerOptions: compilerOptions() });
  project.addSourceFileAtPath(file);
  project.resolveSourceFileDependencies();
  const own = project
    .getSourceFiles()
    .filter((source) => !source.isDeclarationFile() && /\.m?ts$/.test(source.getFilePath()));

  const program = project.getProgram();
  const diagnostics = own.flatMap((source) => [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
  ]);
  const errors = diagnostics.filter((diagnostic) => diagnostic.getCategory() === ts.DiagnosticCategory.Error);
  if (errors.length > 0) {
    const lines = errors.map((error) => describe(error, cwd));
    throw new AggregateError(lines, "the transform does not type-check");
  }

  const options = project.getCompilerOptions();
  const host = project.getModuleResolutionHost();
  const sources: Record<string, string> = {};
  const maps: Record<string, string> = {};
  const links: Record<string, Record<string, string>> = {};
  for (const source of own) {
    const url = pathToFileURL(source.getFilePath()).href;
    for (const output of source.getEmitOutput().getOutputFiles()) {
      if (output.getFilePath().endsWith(".map")) maps[url] = output.getText();
      // The map that this comment names is not on disk.
      else sources[url] = output.getText().replace(/\/\/# sourceMappingURL=.*$/, "");
    }
    links[url] = {};
    for (const literal of source.getImportStringLiterals()) {
      const specifier = literal.getLiteralText();
      const target = ts.resolveModuleName(specifier, source.getFilePath(), options, host).resolvedModule;
      if (target && !target.extension.startsWith(".d."))
        links[url][specifier] = pathToFileURL(target.resolvedFileName).href;
    }
  }
  return { sources, links, maps };
}

/** Returns the fixed options for compiling scripts. A tsconfig.json in a Go repository is another project's. */
function compilerOptions(): ts.CompilerOptions {
  const nodeTypes = createRequire(installedFile("package.json")).resolve("@types/node/package.json");
  return {
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2023.d.ts"],
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    strict: true,
    sourceMap: true,
    // A transform pasted from jscodeshift has no annotations, and its helpers may be JavaScript.
    noImplicitAny: false,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    types: ["node"],
    typeRoots: [path.join(nodeTypes, "..", "..")],
    paths: {
      "stringer-migrate": [installedFile("dist/types/src/index.d.ts")],
      "stringer-migrate/testing": [installedFile("dist/types/src/testing.d.ts")],
    },
  };
}

function describe(diagnostic: Diagnostic, cwd: string): MigrateError {
  const source = diagnostic.getSourceFile()!;
  const { line, column } = source.getLineAndColumnAtPos(diagnostic.getStart() ?? 0);
  const message = ts.flattenDiagnosticMessageText(diagnostic.compilerObject.messageText, "\n");
  const file = path.relative(cwd, source.getFilePath());
  return new MigrateError(`${message} (TS${diagnostic.getCode()})`, file, { line, column });
}
