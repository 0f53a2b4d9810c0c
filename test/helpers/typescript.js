// Lets a test import TypeScript. The hook that is registered last is asked first.
import { register } from "node:module";
import "tsx";

register("./bundle-hook.js", import.meta.url);
