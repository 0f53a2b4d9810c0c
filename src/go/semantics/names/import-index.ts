// Looks up a file's imports by the name that they declare. If several declare one name, the first wins.
import { conventionalName } from "../../packages/module.js";
import type { Import } from "../../syntax/outline.js";

export class ImportIndex {
  private readonly explicit = new Map<string, Import>();
  private readonly usual = new Map<string, Import>();
  private readonly declared = new Map<string, Import>();
  /** The imports with no explicit name whose packages have not been read yet, in reverse order. */
  private readonly unread: Import[] = [];

  constructor(imports: readonly Import[]) {
    for (const each of imports.toReversed()) {
      if (each.name === undefined) {
        this.usual.set(conventionalName(each.path), each);
        this.unread.push(each);
      } else if (each.name !== "_") this.explicit.set(each.name, each);
    }
  }

  named(name: string): Import | undefined {
    return this.explicit.get(name);
  }

  /** Returns the import with no explicit name whose path suggests `name`, as "math/rand" suggests `rand`. */
  usuallyCalled(name: string): Import | undefined {
    return this.usual.get(name);
  }

  /** Returns the import with no explicit name whose package is called `name`. Reads packages only until it is found. */
  declaring(name: string, packageName: (path: string) => string | undefined): Import | undefined {
    while (!this.declared.has(name) && this.unread.length > 0) {
      const next = this.unread.pop()!;
      const own = packageName(next.path);
      if (own !== undefined && !this.declared.has(own)) this.declared.set(own, next);
    }
    return this.declared.get(name);
  }
}
