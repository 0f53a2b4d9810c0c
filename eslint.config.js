import js from "@eslint/js";
import globals from "globals";
import ts from "typescript-eslint";

/** Imports point one way: cli → run → codemod → go. */
const forbid = (files, regex, ignores = []) => ({
  files: [files],
  ignores,
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message: "See docs/development.md." }] }] },
});

export default ts.config(
  { ignores: ["dist", "bench/peers/node_modules", "src/go/grammar.generated.ts"] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["bin/*"],
    languageOptions: { sourceType: "commonjs" },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  forbid("src/go/**", "/(codemod|run|cli|transforms)/"),
  forbid("src/codemod/**", "/(run|cli|transforms)/"),
  forbid("src/run/**", "/(cli|transforms)/", ["src/run/built-ins.ts"]),
  forbid("src/cli/**", "/transforms/"),
  forbid("transforms/**", "/src/"),
);
