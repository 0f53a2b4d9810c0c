// The least that a single-threaded Node program must do: open every Go file and search it once.
import fs from "node:fs";

const buffer = Buffer.allocUnsafe(1 << 24),
  needle = Buffer.from("[1]struct");
let hits = 0;
(function walk(dir) {
  for (const entry of fs.readdirSync(dir, { withFileTypes: true })) {
    const path = `${dir}/${entry.name}`;
    if (entry.isDirectory()) {
      if (!/^(testdata|vendor|[._].*)$/.test(entry.name)) walk(path);
    } else if (entry.name.endsWith(".go")) {
      const fd = fs.openSync(path, "r");
      if (buffer.subarray(0, fs.readSync(fd, buffer)).includes(needle)) hits++;
      fs.closeSync(fd);
    }
  }
})(process.argv[2]);
console.log(hits);
