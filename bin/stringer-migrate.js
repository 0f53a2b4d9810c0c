#!/usr/bin/env node
const { main } = await import("../dist/js/cli.js").catch((error) => {
  if (error.code !== "ERR_MODULE_NOT_FOUND") throw error;
  console.error("error: stringer-migrate is not built; in a clone, run `npm pack` and install the file that it makes");
  process.exit(2);
});

process.exitCode = await main(process.argv.slice(2));
