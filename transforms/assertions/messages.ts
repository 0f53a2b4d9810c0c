// The findings of the built-in transforms. Each says what is wrong and what to do.
import type { FindingCode, Verdict } from "stringer-migrate";

export interface Message {
  readonly code: FindingCode;
  readonly text: string;
}

type FailedProof = Exclude<Verdict, { kind: "constant" }>;

const IGNORE = "mark it // stringer-migrate:ignore";

export const messages = {
  index: ({ kind, reason }: FailedProof, left: "assertion" | "whole guard", runs: boolean): Message =>
    kind === "not-constant"
      ? {
          code: "not-constant",
          text: `the index is not constant: ${reason}. ${runs ? "This is a run-time check, so the" : "The function never runs, so this checks nothing. The"} ${left} stays; make the index constant, or ${IGNORE}`,
        }
      : {
          code: "unproven",
          text: `the index could not be proven constant: ${reason}. The ${left} stays; --verify settles it wherever the package builds`,
        },
  key: ({ kind, reason }: FailedProof): Message =>
    kind === "not-constant"
      ? {
          code: "not-constant",
          text: `this map assertion can never fail, because a key is not constant: ${reason}. Make the key constant, or check it in a test`,
        }
      : {
          code: "unproven",
          text: `this map assertion checks nothing unless its keys are constant, which could not be proven: ${reason}. Use the array form; --verify settles it wherever the package builds`,
        },
  mapNeedsProof: ({ kind, reason }: FailedProof): Message => ({
    code: kind === "not-constant" ? "not-constant" : "unproven",
    text: `a map would check nothing where its key is not constant, and ${kind === "not-constant" ? "" : "that could not be ruled out: "}${reason}. The assertion stays; the array form needs no proof`,
  }),
  notIntegers: {
    code: "unproven",
    text: "the array form needs integers, and these operands could not be proven to be that; the assertion stays, so convert it by hand if they are",
  },
  initFails: (reason: string): Message => ({
    code: "fails-on-target",
    text: `this check stops the program, and as an assertion it would break the build: ${reason}. It stays; make it hold, or ${IGNORE}`,
  }),
  initUnproven: (reason: string): Message => ({
    code: "unproven",
    text: `this check stays in init: ${reason}. Move it by hand, or ${IGNORE}`,
  }),
  loneKey: {
    code: "never-fails",
    text: "a map with one key has no duplicate, so this can never fail; add the key false beside the condition",
  },
  packageVariable: (name: string): Message => ({
    code: "unproven",
    text: `${name} is a package-level array that other code may use, so this assertion stays; index the literal [1]struct{}{} in its place and run again, or ${IGNORE}`,
  }),
  sharedGroup: {
    code: "unproven",
    text: "this assertion cannot leave its group without a change to what other lines mean; give it a declaration of its own and run again",
  },
  redefinedKey: (name: string): Message => ({
    code: "not-constant",
    text: `this map assertion cannot be relied on to fail, because ${name} is redefined; use the array form`,
  }),
  declaredType: (type: string): Message => ({
    code: "unproven",
    text: `the declared type ${type} would be lost or no longer fit; give the assertion a declaration of its own, without a type`,
  }),
  elementType: (reason: string): Message => ({
    code: "unproven",
    text: `the array may not be of a predeclared type: ${reason}. Make it a [1]struct{}, or ${IGNORE}`,
  }),
  generated: {
    code: "generated",
    text: "this assertion is in a generated file; change its generator, or pass --include-generated",
  },
  mapWouldRun: {
    code: "kept-array",
    text: "a map here would be built at every call, so the array form is used; for the map form, move it to func _()",
  },
  mapRedefined: (name: string): Message => ({
    code: "kept-array",
    text: `${name} may be redefined here, which would break a map assertion, so the array form is used`,
  }),
} as const satisfies Record<string, Message | ((...args: never[]) => Message)>;
