/** Whether an expression is a constant in Go's sense, under all build tags. `reason` is a clause for a message. */
export type Verdict =
  | { readonly kind: "constant" }
  | { readonly kind: "not-constant"; readonly reason: string }
  | { readonly kind: "unknown"; readonly reason: string };
