import { createColors } from "picocolors";
import { causeOf, MigrateError } from "../base/errors.js";
import { withoutWorkflowCommands } from "../run/workflow-commands.js";

export type Colors = ReturnType<typeof createColors>;
export type ColorChoice = "auto" | "always" | "never";

export interface Streams {
  readonly out: Output;
  readonly err: Output;
}

/** Standard output or standard error. Once its reader has gone, whatever is printed is dropped. */
export class Output {
  readonly colors: Colors;
  private closed = false;

  constructor(
    private readonly stream: NodeJS.WriteStream,
    color: ColorChoice,
    /** Whether to escape workflow commands, because GitHub Actions reads the stream. */
    private readonly escapesCommands = false,
  ) {
    this.colors = createColors(hasColor(stream, color));
    // A failure also reaches the callback of the write, where it is handled.
    stream.on("error", () => {});
  }

  /** Returns a diff unchanged for a program, or coloured and with control characters escaped for a person. */
  diff(diff: string): string {
    const { colors } = this;
    const paint = (line: string, index: number): string => {
      const color = index < 2 ? colors.bold : { "@": colors.cyan, "-": colors.red, "+": colors.green }[line[0] ?? ""];
      return (color ?? String)(printable(line));
    };
    return this.stream.isTTY || colors.isColorSupported ? diff.split(/\r?\n/).map(paint).join("\n") : diff;
  }

  /** Writes the text, and resolves once the system has it, so that a diff is out before its files are written. */
  print(text: string | Uint8Array): Promise<void> {
    if (this.closed || text.length === 0) return Promise.resolve();
    const safe = this.escapesCommands ? withoutWorkflowCommands(Buffer.from(text).toString()) : text;
    return new Promise((resolve, reject) => {
      this.stream.write(safe, (error) => {
        this.closed = Boolean(error);
        if (!error || (error as NodeJS.ErrnoException).code === "EPIPE" || this.stream === process.stderr) resolve();
        else reject(new MigrateError(`cannot write to standard output: ${causeOf(error)}`));
      });
    });
  }
}

function hasColor(stream: NodeJS.WriteStream, choice: ColorChoice): boolean {
  if (choice !== "auto") return choice === "always";
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  // FORCE_COLOR does not reach a pipe, since `git apply` cannot read a coloured diff.
  if (NO_COLOR || !stream.isTTY) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return TERM !== "dumb";
}

/** Escapes control characters other than tabs, so that users' text cannot steer a terminal or forge a line. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) =>
    character === "\t" ? character : `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}
