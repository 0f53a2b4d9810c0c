// Errors that name what is at fault, in each way of reporting them.
import test from "ava";
import { run } from "../../dist/js/index.js";
import { cli, mustRun, testWith } from "../helpers/process.js";
import { OLD } from "../helpers/samples.js";
import { makeModule } from "../helpers/tree.js";

test("SARIF has an error as a notification, with its file if it has one", async (t) => {
  const cwd = makeModule({ "a.go": OLD });
  const invocationOf = async (...args) =>
    JSON.parse((await cli(cwd, ["--format", "sarif", ...args])).stdout).runs[0].invocations[0];
  const missing = await invocationOf("gone.go");
  t.false(missing.executionSuccessful);
  const [{ level, message, locations }] = missing.toolExecutionNotifications;
  t.deepEqual([level, message.text], ["error", "no such file or folder"]);
  t.regex(locations[0].physicalLocation.artifactLocation.uri, /gone\.go$/);
  t.deepEqual((await invocationOf("-t", "unheard-of")).toolExecutionNotifications[0].locations, []);
});

test("a condition with no test is an error", async (t) => {
  const { status, stderr } = await cli(makeModule({ "a.go": OLD }), ["-r", "f($X)", "--where", "X"]);
  t.is(status, 2);
  t.regex(stderr, /--where takes NAME=TYPE, .* not "X"/);
});

test("a working folder that is not there is an error", async (t) => {
  const cwd = `${makeModule({})}/gone`;
  t.deepEqual((await run({ cwd })).errors, [{ path: cwd, message: "no such file or folder" }]);
});

test("a filter that is a text is an error", async (t) => {
  const script = (file, { j }) => void j(file.source).find("identifier", "n");
  const { errors } = await run({ cwd: makeModule({ "a.go": OLD }), transforms: [script] });
  t.regex(errors[0].message, /a filter must be a function or an object .*, not n$/);
});

testWith("mkfifo")("a named pipe is an error, and is not waited for", async (t) => {
  const cwd = makeModule({});
  await mustRun("mkfifo", ["a.go"], { cwd });
  const { errors } = await run({ cwd, paths: ["a.go"] });
  t.deepEqual(errors, [{ path: "a.go", message: "it is neither a regular file nor a folder" }]);
});

test("a throw from a timer in a worker thread is an error at its file", async (t) => {
  const script = `import { isMainThread } from "node:worker_threads";
export default async () => {
  if (!isMainThread) setTimeout(() => { throw new Error("late"); });
  await new Promise((resolve) => setTimeout(resolve, 150));
};`;
  const files = Array.from({ length: 40 }, (_, at) => [`p${at}/a.go`, OLD]);
  const cwd = makeModule({ "t.mjs": script, ...Object.fromEntries(files) });
  const { status, stderr } = await cli(cwd, ["-t", "t.mjs", "-j", "2"]);
  t.is(status, 2);
  t.regex(stderr, /p\d+\/a\.go: a worker thread failed at this file or one of the next/);
});
