// Which version of Go added each name to the standard library, as the lists in GOROOT/api have it.
import fs from "node:fs";
import path from "node:path";

/** Matches a line of GOROOT/api, and captures the package, a method's receiver, a member's type, and the name. */
const ENTRY =
  /^pkg ([^ ,]+)[^,\n]*, (?:method \(\*?(\w+)[^)\n]*\) |type (\w+)(?:\[.*?\])? (?:struct|interface), (?:embedded \*?(?:\w+\.)?)?|\w+ )(\w+)/gm;

export class StandardApi {
  private readonly versions = new Map<string, number>();
  private readonly newest = new Map<string, number>();

  /** Reads the API lists under a GOROOT. Returns undefined if it has none, as a downloaded toolchain does not. */
  static of(root: string): StandardApi | undefined {
    const folder = path.join(root, "api");
    return fs.existsSync(path.join(folder, "go1.txt")) ? new StandardApi(folder) : undefined;
  }

  private constructor(folder: string) {
    for (let minor = 0; ; minor++) {
      const list = path.join(folder, minor === 0 ? "go1.txt" : `go1.${minor}.txt`);
      if (!fs.existsSync(list)) break;
      for (const [, importPath, receiver, type, name] of fs.readFileSync(list, "utf8").matchAll(ENTRY)) {
        const fullName = [importPath, receiver ?? type, name].filter(Boolean).join(".");
        // A name is listed again when it is deprecated, or comes to another system.
        if (this.versions.has(fullName)) continue;
        this.versions.set(fullName, minor);
        this.newest.set(name!, minor);
      }
    }
  }

  /** Returns the minor version of Go that added a name such as `strings.Cut` or `testing.T.Context`. */
  versionOf(fullName: string): number | undefined {
    return this.versions.get(fullName);
  }

  /** Returns the latest Go minor version (22 for 1.22) to add a standard library symbol called `name`, or 0 if none. */
  newestCalled(name: string): number {
    return this.newest.get(name) ?? 0;
  }
}
