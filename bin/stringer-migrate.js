#!/usr/bin/env node
const { existsSync } = require("node:fs");

const BUNDLE = `${__dirname}/../dist/js/cli.cjs`;
// Only a clone has this script. An installed package was built before it was packed.
const SETUP = `${__dirname}/../scripts/setup.js`;

// npx runs a clone through a link in a node_modules folder. It builds the clone only the first time, and from npm 12
// on not at all. Other runs skip the set-up, which reads every source file to see whether the build is current.
const isLinkedByNpm = /[/\\]node_modules[/\\]/.test(process.argv[1]);
if (existsSync(SETUP) && (isLinkedByNpm || !existsSync(BUNDLE))) {
  const { status } = require("node:child_process").spawnSync(process.execPath, [SETUP], { stdio: ["ignore", 2, 2] });
  if (status !== 0) fail("could not build stringer-migrate in its clone");
}
if (!existsSync(BUNDLE))
  fail("stringer-migrate is not built; in a clone, run `npm pack` and install the file that it makes");

// All output is flushed when main resolves, and a timer that a script left must not keep the command running.
require(BUNDLE)
  .main(process.argv.slice(2))
  .then((status) => process.exit(status));

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(2);
}
