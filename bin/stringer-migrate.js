#!/usr/bin/env node
if (require("node:fs").existsSync(`${__dirname}/../dist/js/cli.cjs`)) {
  const { main } = require("../dist/js/cli.cjs");
  // All output is flushed by then, and a timer that a script left must not keep the command running.
  main(process.argv.slice(2)).then((status) => process.exit(status));
} else {
  console.error("error: stringer-migrate is not built; in a clone, run `npm pack` and install the file that it makes");
  process.exitCode = 2;
}
