// Edits of Go's own source that must leave every byte as it was.
import fs from "node:fs";
import { applyTransform } from "../../dist/js/testing.js";

/** Each pattern, and the same with something renamed to a name that Go's source does not have. */
const RENAMES = [
  ["append($S, $$$A)", "zzpend($S, $$$A)"],
  ["len($X)", "zzn($X)"],
  ["fmt.Errorf($$$A)", "fmt.Zzrorf($$$A)"],
  ["$X.String()", "$X.Zzring()"],
  ["t.$M($F, $$$A)", "ž.$M($F, $$$A)"],
  ["$A != nil && $B", "$A != zzl && $B"],
  ["return $$$V, nil", "return $$$V, zzl"],
  ["if err != nil { $$$B }", "if zzr != nil { $$$B }"],
  ["if $$$H { $$$A; return false }", "if $$$H { $$$A; return zzlse }"],
  ["for $$$H { $$$A; i++; $$$B }", "for $$$H { $$$A; ž++; $$$B }"],
  ["for _, $V := range $X { $$$B }", "for ž, $V := range $X { $$$B }"],
  ["switch $$$H { $$$A; default: panic($P) }", "switch $$$H { $$$A; default: zznic($P) }"],
  ["case 0: $$$B", "case ž: $$$B"],
  ["$V, err := $X; if $C { $$$B }", "$V, zzr := $X; if $C { $$$B }"],
  ["defer $X.Close()", "defer $X.Zzose()"],
  ["[]string{$$$E}", "[]zzring{$$$E}"],
  ["map[string]$T", "map[zzring]$T"],
  ["name: $V", "zzme: $V"],
  ["$N uint32", "$N zznt32"],
  ["String() string", "Zzring() string"],
  ["type $T struct { $$$A; $N bool; $$$B }", "type $T struct { $$$A; $N zzol; $$$B }"],
  ["var ($$$A; $N = true; $$$B)", "var ($$$A; $N = zzue; $$$B)"],
  ["func $$$R $F[$$$T]($$$P) error { $$$B }", "func $$$R $F[$$$T]($$$P) zzror { $$$B }"],
  ["func($$$P) bool { $$$B }", "func($$$P) zzol { $$$B }"],
  ['import "io"', 'import "ip"'],
];
const PATTERNS = [
  ...RENAMES.map(([pattern]) => pattern),
  ...["$F($$$A)", "$A + $B", "$A + $B + $C", "$X = $X", "$K: $V", "$T{$$$E}", "f($_, $$$_)", "const ($$$S)"],
  "func $$$R $F[$$$T]($$$P) $$$X { $$$B }",
];

/** The files that do not come back as they were, and how often each pattern matched. */
export async function roundTrips(files) {
  const [changed, counts] = [[], Object.fromEntries(PATTERNS.map((pattern) => [pattern, 0]))];
  const replacing =
    (pairs, isCounted) =>
    (file, { j }) =>
      pairs.reduce((source, [from, to]) => {
        const matches = j(source).match(from);
        if (isCounted) counts[from] += matches.size();
        return matches.replaceWith(to).toSource();
      }, file.source);
  for (const file of files) {
    const source = fs.readFileSync(file, "utf8");
    const through = async (text, transform) =>
      (await applyTransform(transform, text, { includeGenerated: true })).source;
    try {
      const same = await through(
        source,
        replacing(
          PATTERNS.map((each) => [each, each]),
          true,
        ),
      );
      const renamed = await through(source, replacing(RENAMES));
      const restored = await through(renamed, replacing(RENAMES.map((pair) => pair.toReversed()).reverse()));
      if (same !== source || restored !== source)
        changed.push(`${file}: ${same === source ? "renamed" : "replaced with itself"}`);
    } catch (error) {
      changed.push(`${file}: ${error.message.slice(0, 300)}`);
    }
  }
  return { changed, counts };
}
