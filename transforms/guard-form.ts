// var _ [0]struct{} = [A - 0]struct{}{}   ⇄   _ = map[bool]struct{}{A == 0: {}, false: {}}
//
// Turns a generated guard that is already migrated into the other form. `--pin` needs this: a line that
// says `--to map` must stand beside the file that regenerating will give.
import type { Transform } from "stringer-migrate";
import { objectionToMap } from "./forms.js";

const guardForm: Transform = ({ source }, { j }, { to }) => {
  const root = j(source);
  const functions = root
    .declarations(to === "map" ? /var _ \[0\]struct\{\} = / : /_ = map\[bool\]struct\{\}\{/)
    .filter({ type: "function_declaration" });

  if (to === "map") {
    functions
      .match("var _ [0]struct{} = [$A - $B]struct{}{}")
      .filter((node) => !objectionToMap(node, root) && !root.isIgnored(node))
      .replaceWith("_ = map[bool]struct{}{$A == $B: {}, false: {}}");
  } else {
    functions
      .match("_ = map[bool]struct{}{$A == $B: {}, false: {}}")
      // Only integers can be subtracted, and a generator compares with a number.
      .filter(
        (node, { A, B }) =>
          /^\(?-?\d+\)?$/.test(B!.text) && root.constness(A!).kind === "constant" && !root.isIgnored(node),
      )
      .replaceWith("var _ [0]struct{} = [$A - $B]struct{}{}");
  }
  return root.toSource();
};

guardForm.includeGenerated = true;

export default guardForm;
