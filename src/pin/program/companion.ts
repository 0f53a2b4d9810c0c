// A pin added to a generated file would be lost on regeneration. So a directive in the generated api.go is pinned from
// a companion file, api_pin.go, which `go generate` reaches later because it visits files in order of name.
import path from "node:path";
import { displayPath, isAbsent } from "../../base/files/files.js";
import { constraintOf, spellConstraint } from "../../go/packages/constraints.js";
import { PinDraft } from "../draft.js";
import { underLicence } from "./licence.js";
import type { Modules } from "../modules.js";

export const COMPANION_MARK = "// This file keeps generated guards migrated.";
export const COMPANION_COMMENT = `${COMPANION_MARK} Its name must sort after\n// that of the generated file whose directive writes them.`;

/** Returns the `X_pin.go` that holds `//go:generate` lines for a generated `X.go`, adding it to `drafts` if new. */
export function companionOf(
  generated: PinDraft,
  drafts: Map<string, PinDraft>,
  modules: Modules,
  cwd: string,
): PinDraft {
  const stem = generated.place.file.slice(0, -".go".length);
  const suffix = stem.endsWith("_test") ? "_test.go" : ".go";
  for (let count = 1; ; count++) {
    const file = `${stem}_pin${count > 1 ? count : ""}${suffix}`;
    const known = drafts.get(file);
    if (known?.source.source.includes(COMPANION_MARK)) return known;
    if (known || !isAbsent(file)) continue;

    const text = underLicence(modules.licenceFor(generated.folder), emptyCompanionOf(generated));
    const draft = new PinDraft({ file, path: displayPath(cwd, file) }, undefined, text);
    drafts.set(file, draft);
    return draft;
  }
}

function emptyCompanionOf({ place, source: { header } }: PinDraft): string {
  const constraint = constraintOf(path.basename(place.file), header);
  const condition = constraint && spellConstraint(constraint);
  const paragraphs = [
    ...(condition ? [`//go:build ${condition}`] : []),
    `package ${header.packageName}`,
    COMPANION_COMMENT,
  ];
  return `${paragraphs.join("\n\n")}\n\n`;
}
