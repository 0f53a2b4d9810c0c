// The tests for `npm run test:windows`. They run only the bundle, since tsx needs a program built for the system.
export default {
  files: [
    "test/windows/*.test.js",
    "test/transforms/snapshots.test.js",
    "test/codemod/edit/script-cases.test.js",
    "test/codemod/query/tree-sitter.test.js",
    "test/codemod/rules/*.test.js",
    "test/codemod/scripts.test.js",
    "test/pin/*.test.js",
    "test/slow/{rule-owners,review-meaning,pinned-projects}.test.js",
    "test/run/write/write.test.js",
  ],
  workerThreads: false,
  timeout: "10m",
};
