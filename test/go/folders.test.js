// What the tool reads of folders, and how long it keeps that.
import path from "node:path";
import test from "ava";
import { readFolder } from "../../src/go/packages/folder.ts";
import { Workspace } from "../../src/go/packages/workspace.ts";
import { makeModule } from "../helpers/tree.js";

test("a folder that is not saved yet is empty, and one that cannot be listed is a problem", (t) => {
  const cwd = makeModule({ "a.go": "package demo\n" });
  t.deepEqual(readFolder(path.join(cwd, "new")), []);
  const [member] = readFolder(path.join(cwd, "a.go"));
  t.false(member.declares("x"));
  t.is(member.problem, "no such file or folder");
});

test("the trees of a large neighbour go once a file has done without them, and its names stay", (t) => {
  const cwd = makeModule({ "a.go": `package demo\n\nvar big = "${"x".repeat(1 << 20)}"\n` });
  const workspace = new Workspace(cwd);
  const [member] = workspace.members(cwd);
  member.file.nodeOf(member.file.declarationOf("big"));
  workspace.release();
  t.true(member.parsedLength > 0);
  workspace.release();
  t.is(member.parsedLength, 0);
  t.true(member.declares("big"));
});
