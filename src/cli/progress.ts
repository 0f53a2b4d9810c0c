/** How long a run lasts before progress is shown. */
const DELAY_MS = 400;
const INTERVAL_MS = 100;

/** A progress line on a terminal's standard error, redrawn in place. */
export class ProgressLine {
  private next = performance.now() + DELAY_MS;
  private text = "";
  private shown = false;
  // Planning blocks the thread, so `update` draws too. The timer draws while the run waits for the compiler.
  private readonly timer = setInterval(() => this.draw(), INTERVAL_MS).unref();

  update(activity: string, done: number, total: number): void {
    this.text = `${activity}: ${done} of ${total}`;
    this.draw();
  }

  readonly onWait = (): void => {
    const suffix = " (Go is loading packages…)";
    if (!this.text.endsWith(suffix)) this.text = (this.text || "Waiting") + suffix;
    this.draw();
  };

  readonly onBuild = (): void => {
    this.erase();
    process.stderr.write("Building the type checker, once for this version of Go…\n");
  };

  clear(): void {
    this.erase();
    this.text = "";
  }

  stop(): void {
    this.clear();
    clearInterval(this.timer);
  }

  private erase(): void {
    if (this.shown) process.stderr.write("\r\x1b[K");
    this.shown = false;
  }

  private draw(): void {
    if (this.text === "" || performance.now() < this.next) return;
    this.next = performance.now() + INTERVAL_MS;
    this.shown = true;
    process.stderr.write(`\r\x1b[K${this.text.slice(0, (process.stderr.columns || 80) - 1)}`);
  }
}
