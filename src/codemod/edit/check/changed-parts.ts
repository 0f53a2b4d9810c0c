// A shortcut for the last check of a transform's result. Adding an import to a text that is already checked changes one
// declaration, so gofmt need not read all the others again.
import { revise } from "../../../base/text/revision.js";
import { gofmt } from "../../../go/toolchain/gofmt.js";
import type { Session } from "../../session.js";

const STAND_IN = "type _ _";
const MAY_STAND_IN = /^(?:func|type|var|const)$/;

/** Reports whether gofmt can parse a text, checking only the declarations that differ from a version known to parse. */
export function changedPartsParse(text: string, session: Session): boolean {
  const step = session.history.stepsTo(text).findLast(({ before }) => session.isWellFormed(before));
  if (!step) return false;
  const checked = session.fileFor(step.before);
  const { declarations, header } = session.fileFor(text);
  // gofmt also accepts declarations with no package clause.
  if (header.packageName === undefined) return false;
  const shared = declarations.filter(
    ({ keyword, start, end }) => MAY_STAND_IN.test(keyword) && checked.hasDeclaration(text.slice(start, end)),
  );
  const standIns = shared.map(({ start, end }) => ({ start, end, text: STAND_IN }));
  return gofmt(revise(text, standIns).after).kind === "formatted";
}
