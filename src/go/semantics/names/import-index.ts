// A file's imports by name. Where several have one name, the first stands.
import { conventionalName } from "../../packages/module.js";
import type { Import } from "../../syntax/outline.js";

export class ImportIndex {
  private readonly explicit = new Map<string, Import>();
  private readonly usual = new Map<string, Import>();
  private readonly declared = new Map<string, Import>();
  /** The imports with no name whose packages have not been read, last first. */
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

  /** An import with no name whose path suggests this one. */
  usuallyCalled(name: string): Import | undefined {
    return this.usual.get(name);
  }

  /** An import with no name whose package has this one. No more packages are read than it takes to find it. */
  declaring(name: string, packageName: (path: string) => string | undefined): Import | undefined {
    while (!this.declared.has(name) && this.unread.length > 0) {
      const next = this.unread.pop()!;
      const own = packageName(next.path);
      if (own !== undefined && !this.declared.has(own)) this.declared.set(own, next);
    }
    return this.declared.get(name);
  }
}
