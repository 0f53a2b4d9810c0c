// The real gofmt, as WebAssembly. The package's own loader keeps one instance for good, and this one
// must be able to start another: deep code overflows the module's small stack and leaves it unusable.
import { readFileSync } from "node:fs";
import { format } from "@wasm-fmt/gofmt/gofmt_binding.js";
import { installedFile } from "../../base/installation.js";
import { maskGenericMethods } from "./generic-methods.js";

export type GofmtResult =
  | { readonly kind: "formatted"; readonly text: string }
  | { readonly kind: "syntax-error"; readonly message: string }
  | { readonly kind: "too-large" };

let compiled: WebAssembly.Module | undefined;
let running: WebAssembly.Exports | undefined;

/** The longest text that is formatted. A much longer one takes gofmt seconds and hundreds of megabytes. */
const MAX_LENGTH = 1 << 20;
/** The memory size at which gofmt's WebAssembly is restarted, cheaply. It leaks some 25 bytes per byte formatted. */
const MAX_MEMORY = 4 << 20;

export function gofmt(source: string): GofmtResult {
  const result = formatted(source);
  const masked = result.kind === "syntax-error" ? maskGenericMethods(source) : undefined;
  if (!masked) return result;
  const second = formatted(masked.text);
  return second.kind === "formatted" ? { kind: "formatted", text: masked.unmask(second.text) } : second;
}

function formatted(source: string): GofmtResult {
  if (source.length > MAX_LENGTH) return { kind: "too-large" };
  if (!running || (running.memory as WebAssembly.Memory).buffer.byteLength > MAX_MEMORY) {
    compiled ??= new WebAssembly.Module(readFileSync(installedFile("dist/gofmt.wasm")));
    running = new WebAssembly.Instance(compiled).exports;
    (running._initialize as () => void)();
  }
  try {
    return { kind: "formatted", text: format(running, source) };
  } catch (error) {
    if (error instanceof Error && /^\d+:\d+: /.test(error.message))
      return { kind: "syntax-error", message: error.message };
    running = undefined;
    return { kind: "too-large" };
  }
}
