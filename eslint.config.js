import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import imports from "eslint-plugin-import-x";
import globals from "globals";
import ts from "typescript-eslint";

/** The layers, from the top down. Each may import only from later ones. docs/development.md describes them. */
const LAYERS = [
  ["src/cli"],
  ["src/testing.ts"],
  ["src/index.ts", "src/worker.ts"],
  ["src/built-ins.ts", "src/explanations.ts"],
  ["transforms"],
  ["src/public-types.ts"],
  ["src/run"],
  ["src/pin"],
  ["src/options"],
  ["src/codemod"],
  ["src/go/toolchain"],
  ["src/go/semantics"],
  ["src/go/packages"],
  ["src/go/syntax"],
  ["src/base"],
];
/** The modules of src/ that any transform may import: the public types and a few plain helpers. */
const FOR_TRANSFORMS = [
  "./public-types.ts",
  "./base/cached.ts",
  "./base/lists.ts",
  "./go/syntax/one-line.ts",
  "./go/syntax/literals.ts",
];
const zones = [
  ...LAYERS.slice(1).map((target, index) => ({ target, from: LAYERS.slice(0, index + 1).flat() })),
  {
    target: [
      "transforms/*.ts",
      "transforms/audits/**",
      "transforms/assertions/*.ts",
      "transforms/assertions/!(enums)/**",
    ],
    from: "src",
    except: FOR_TRANSFORMS,
  },
  {
    target: "transforms/assertions/enums",
    from: "src",
    except: [...FOR_TRANSFORMS, "./pin/directives", "./go/syntax/source-file.ts"],
  },
  {
    target: "transforms/shortcuts",
    from: "src",
    except: [
      ...FOR_TRANSFORMS,
      "./base/shortcuts.ts",
      "./go/syntax/scanner.ts",
      "./go/syntax/predeclared.ts",
      "./pin/directives/known-generators.ts",
    ],
  },
  { target: "transforms/assertions", from: "transforms", except: ["./assertions"] },
  { target: "transforms/shortcuts", from: "transforms", except: ["./assertions", "./shortcuts"] },
  { target: "transforms/audits", from: "transforms", except: ["./assertions", "./shortcuts", "./audits"] },
  { target: "src/cli", from: "transforms" },
  { target: "src/codemod/query", from: "src/codemod/edit" },
];

const TWO_THINGS_AT_ONCE = [
  {
    // `return (known ??= …)` is how a value is made once.
    selector: ":not(ExpressionStatement, ForStatement) > AssignmentExpression[operator!='??=']",
    message: "Give the assignment a statement of its own.",
  },
  {
    selector: "VariableDeclarator[id.type='ArrayPattern'] > ArrayExpression",
    message: "Declare each on its own line.",
  },
];

export default ts.config(
  { ignores: ["dist", "bench/peers/node_modules"] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    plugins: { imports },
    settings: {
      "import-x/resolver-next": [createTypeScriptImportResolver()],
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
    },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // An import that is not marked as one of types loads its module in every run.
      "@typescript-eslint/consistent-type-imports": ["error", { disallowTypeAnnotations: false }],
      "@typescript-eslint/no-import-type-side-effects": "error",
      "no-restricted-syntax": ["error", ...TWO_THINGS_AT_ONCE],
      "imports/no-cycle": ["error", { ignoreExternal: true }],
      "imports/no-restricted-paths": ["error", { basePath: import.meta.dirname, zones }],
    },
  },
  {
    files: ["bin/*"],
    languageOptions: { sourceType: "commonjs" },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
);
