export default {
  files: process.env.RELEASED
    ? ["test/released/*.test.js"]
    : process.env.GO_SOURCE
      ? ["test/go-source/*.test.js"]
      : ["test/**/*.test.js", "!test/go-source", "!test/released", "!test/windows"],
  // Tests run the bundle, as users do. tsx lets a few reach the parsers in src/ and the examples.
  nodeArguments: [`--import=${new URL("test/helpers/typescript.js", import.meta.url)}`],
  workerThreads: false,
  // Each file of test/released builds the releases if need be, all in the same folders.
  ...(process.env.RELEASED && { concurrency: 1 }),
  timeout: "40m",
};
