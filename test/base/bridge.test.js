import test from "ava";
import { Bridge } from "../../src/base/threads/bridge.ts";
import { CheckerProcess } from "../../src/go/toolchain/checker-process.ts";
import { makeTree } from "../helpers/tree.js";

const folder = makeTree({
  "service.mjs": `export default (greeting) => async (request) => {
    if (request === "exit") process.exit(0);
    if (request === "throw") throw new Error("at once");
    if (request === "throw later") await new Promise(() => setImmediate(() => { throw new Error("later"); }));
    if (request instanceof Int32Array) Atomics.wait(request, 0, 0);
    return greeting + request;
  };`,
});

function open(t, name = "service.mjs") {
  const bridge = new Bridge(`${folder}/${name}`, "to ");
  t.teardown(() => bridge.close());
  return bridge;
}

test("a long wait is reported until the answer comes", (t) => {
  const waits = new Int32Array(new SharedArrayBuffer(4));
  const release = () => {
    Atomics.store(waits, 0, 1);
    Atomics.notify(waits, 0);
  };
  t.is(open(t).ask(waits, release), "to 1");
});

for (const death of ["exit", "throw", "throw later"]) {
  test(`a thread that has died gives no answer, then or afterwards: ${death}`, (t) => {
    const bridge = open(t);
    const answers = ["a", "b", death, "c"].map((request) => bridge.ask(request));
    t.deepEqual(answers, ["to a", "to b", undefined, undefined]);
  });
}

test("a service that cannot be loaded gives no answer", (t) => {
  t.is(open(t, "missing.mjs").ask("a"), undefined);
});

test("the death of the type checker's thread is an error, and the checker can still be stopped", async (t) => {
  // Node throws at a program's name that has a NUL in it.
  const checker = new CheckerProcess("\0");
  t.throws(() => checker.request({}), { message: /^the type checker could not answer: its thread stopped/ });
  await checker.stop();
});

test("a type checker that cannot start gives its cause to every request", async (t) => {
  const checker = new CheckerProcess(`${folder}/missing`);
  for (const request of [1, 2]) t.throws(() => checker.request({ request }), { message: /stopped: .*ENOENT/ });
  await checker.stop();
});
