#!/usr/bin/env node
if (require("node:fs").existsSync(`${__dirname}/../dist/js/launch.cjs`)) {
  const { main } = require("../dist/js/launch.cjs");
  main(process.argv.slice(2)).then((status) => (process.exitCode = status));
} else {
  console.error("error: stringer-migrate is not built; in a clone, run `npm pack` and install the file that it makes");
  process.exitCode = 2;
}
