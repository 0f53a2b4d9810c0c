// The forms are spelt in transforms/assertions/forms/. Everything else knows only their names.
import type { Form } from "./transform-api.js";

export const FORM_NAMES: readonly Form[] = ["array", "map"];
export const DEFAULT_FORM: Form = "array";
