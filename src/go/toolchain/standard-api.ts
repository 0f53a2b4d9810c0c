// Which version of Go added each name to the standard library, as the lists in GOROOT/api have it.
import fs from "node:fs";
import path from "node:path";

/** The package, then a method's receiver or a member's type if there is one, and the name. */
const ENTRY =
  /^pkg ([^ ,]+)[^,\n]*, (?:method \(\*?(\w+)[^)\n]*\) |type (\w+)(?:\[.*?\])? (?:struct|interface), (?:embedded \*?(?:\w+\.)?)?|\w+ )(\w+)/gm;

export class StandardApi {
  private readonly versions = new Map<string, number>();
  private readonly newest = new Map<string, number>();

  /** Nothing for a Go without the lists, such as one that the go command has downloaded. */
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

  /** The minor version that added a name such as `strings.Cut` or `testing.T.Context`. */
  versionOf(fullName: string): number | undefined {
    return this.versions.get(fullName);
  }

  /** The last minor version that added anything with this name, in any package or type. */
  newestCalled(name: string): number {
    return this.newest.get(name) ?? 0;
  }
}
