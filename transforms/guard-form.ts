// var _ [0]struct{} = [A - 0]struct{}{}   ⇄   _ = map[bool]struct{}{A == 0: {}, false: {}}
//
// Turns a generated guard that is already migrated into the other form. `--pin` needs this: a line that
// says `--to map` must stand beside the file that regenerating will give.
import type { Transform } from "stringer-migrate";
import { FORMS } from "./assertions/forms/choose.js";
import { guardLineStart } from "./assertions/forms/guard-lines.js";

const guardForm: Transform = ({ source }, { j }, { to }) => {
  const root = j(source);
  const form = FORMS[to];
  for (const other of Object.values(FORMS).filter((each) => each !== form)) {
    root
      .declarations(new RegExp(guardLineStart(other)))
      .filter({ type: "function_declaration" })
      .match(other.generatedLine("$A", "$B"))
      .filter((line, { A, B }) => {
        if (root.isIgnored(line) || form.objection(line, root)) return false;
        // Only integers can be subtracted, and a generator compares with a number.
        return other.insistsOnConstants || (/^\(?-?\d+\)?$/.test(B!.text) && root.constness(A!).kind === "constant");
      })
      .replaceWith(form.generatedLine("$A", "$B"));
  }
  return root.toSource();
};

guardForm.includeGenerated = true;

export default guardForm;
