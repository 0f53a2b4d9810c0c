// The names of the forms that an assertion can take. The forms themselves are in transforms/assertions/forms/.
import type { Form } from "./transform-api.js";

export const FORM_NAMES: readonly Form[] = ["array", "map"];
export const DEFAULT_FORM: Form = "array";
