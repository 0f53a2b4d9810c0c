const QUICK_AND_SLOW = ["test/**/*.test.js", "!test/go-source", "!test/released", "!test/windows"];
const SUITES = {
  quick: [...QUICK_AND_SLOW, "!test/slow"],
  slow: ["test/slow/**/*.test.js"],
  all: QUICK_AND_SLOW,
  released: ["test/released/*.test.js"],
  "go-source": ["test/go-source/*.test.js"],
};
const suite = process.env.RELEASED ? "released" : process.env.GO_SOURCE ? "go-source" : (process.env.SUITE ?? "quick");

export default {
  files: SUITES[suite],
  // Tests run the bundle, as users do. tsx lets a few reach the parsers in src/ and the examples.
  require: ["./test/helpers/typescript.js"],
  workerThreads: false,
  environmentVariables: {
    // Go's tools take a sixth less time if they collect garbage less often.
    GOGC: "400",
    // Node reads these certificates each time it starts, which can take as long as a run of the command. The quick
    // tests start hundreds of processes, and none of them downloads anything with Node.
    ...(suite === "quick" && { NODE_EXTRA_CA_CERTS: "" }),
  },
  // Each file of test/released builds the releases if need be, all in the same folders.
  ...(suite === "released" && { concurrency: 1 }),
  timeout: "40m",
};
