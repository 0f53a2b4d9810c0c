import { createColors } from "picocolors";
import { causeOf, MigrateError } from "../base/errors.js";

export type Colors = ReturnType<typeof createColors>;

/** Standard output or standard error. Once its reader has gone, whatever is printed is dropped. */
export class Output {
  readonly colors: Colors;
  private closed = false;

  constructor(private readonly stream: NodeJS.WriteStream) {
    this.colors = createColors(stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb");
    // A failure also reaches the callback of the write, where it is handled.
    stream.on("error", () => {});
  }

  /** A diff as this stream should have it: exact for a program, and for a terminal in colour and unable to steer it. */
  diff(diff: string): string {
    const { colors } = this;
    const paint = (line: string, index: number): string => {
      const color = index < 2 ? colors.bold : { "@": colors.cyan, "-": colors.red, "+": colors.green }[line[0] ?? ""];
      return (color ?? String)(printable(line));
    };
    return this.stream.isTTY ? diff.split(/\r?\n/).map(paint).join("\n") : diff;
  }

  /** Resolves when the text has been handed over, so that a diff is out before its files are written. */
  print(text: string | Uint8Array): Promise<void> {
    if (this.closed || text.length === 0) return Promise.resolve();
    return new Promise((resolve, reject) => {
      this.stream.write(text, (error) => {
        this.closed = Boolean(error);
        if (!error || (error as NodeJS.ErrnoException).code === "EPIPE" || this.stream === process.stderr) resolve();
        else reject(new MigrateError(`cannot write to standard output: ${causeOf(error)}`));
      });
    });
  }
}

/** File names and messages come from users' files, and must not be able to steer a terminal or forge a line. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) =>
    character === "\t" ? character : `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}
