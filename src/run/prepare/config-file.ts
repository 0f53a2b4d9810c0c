import { isMap, isScalar, isSeq, type Node } from "yaml";
import { YamlFile } from "../../base/files/yaml-file.js";
import { nearestWord } from "../../base/text/nearest-word.js";
import { CONFIG_KEYS, type ConfigKey } from "../../options/config-keys.js";
import type { OptionSpec } from "../../options/table.js";
import { isNegated, NO_NEGATION } from "../discover/exclusion.js";
import type { RunOptions } from "../run-api.js";

/** The values in a configuration file. Paths and globs in it start at the file's folder. */
export type Config = Pick<RunOptions, ConfigKey>;

const WORDING = {
  contents: "the configuration",
  kind: "a configuration file",
  shape: "one set of keys",
  quoting: "put a value that starts with a symbol, such as *, in single quotes",
};

/** Returns the values in a configuration file. Throws, with the line, for a key or a value that is not valid. */
export function readConfigFile(name: string, cwd: string): Config {
  return new ConfigReader(name, cwd, WORDING).config();
}

class ConfigReader extends YamlFile {
  config(): Config {
    const { contents } = this.document;
    const syntaxError = this.syntaxError();
    if (syntaxError) throw syntaxError;
    if (isEmpty(contents)) return {};
    if (!isMap(contents))
      throw (
        this.pastingError() ?? this.errorIn(contents, "each line needs a key, a colon and a space, as in audit: true")
      );
    const config: Record<string, unknown> = {};
    for (const pair of contents.items) {
      const keyNode = pair.key as Node;
      const key = String(keyNode);
      const spec = CONFIG_KEYS.get(key);
      if (!spec) throw this.pastingError() ?? this.errorIn(keyNode, unknownKeyMessage(key));
      const value = pair.value ? this.resolved(pair.value as Node) : null;
      if (spec.isRepeatable) config[key] = this.entriesOf(value).map((entry) => this.valueAt(entry, key, spec));
      else if (value) config[key] = this.valueAt(value, key, spec);
      else throw this.errorIn(keyNode, `${key} has no value`);
      if (config.pinWith === "command" && config.pinProgram !== undefined)
        throw this.errorIn(keyNode, "pinProgram cannot be used with pinWith: command, which needs no program");
    }
    return config;
  }

  private entriesOf(value: Node | null): Node[] {
    if (isSeq(value)) return value.items.map((item) => this.resolved(item as Node));
    return isEmpty(value) ? [] : [value!];
  }

  private valueAt(node: Node, key: string, { takesValue, isRepeatable, choices }: OptionSpec): string | boolean {
    if (isEmpty(node)) throw this.errorIn(node, `${key} has ${isRepeatable ? "an empty entry" : "no value"}`);
    const text = isScalar(node) ? String(node.value) : undefined;
    if (key === "exclude" && isNegated(text ?? "")) throw this.errorIn(node, NO_NEGATION);
    if (!takesValue && /^(?:true|false)$/i.test(text ?? "")) return text!.toLowerCase() === "true";
    const allowed = takesValue ? choices : ["true", "false"];
    if (text !== undefined && (!allowed || allowed.includes(text))) return text;
    const wanted = allowed?.join(" or ") ?? (isRepeatable ? "text or a list of texts" : "text");
    throw this.errorIn(node, `${key} must be ${wanted}${text === undefined ? "" : `, not ${text}`}`);
  }
}

function isEmpty(node: Node | null): boolean {
  if (!isScalar(node)) return node === null;
  const text = String(node.value ?? "");
  return text.trim() === "" || (node.type === "PLAIN" && (text === "null" || text === "~"));
}

function unknownKeyMessage(key: string): string {
  const keys = [...CONFIG_KEYS.keys()];
  // The user may have meant the name of the command's option, such as pin-with.
  const meant = nearestWord(key, keys) ?? keys.find((each) => nearestWord(key, [CONFIG_KEYS.get(each)!.name]));
  const advice = meant ? `did you mean ${meant}?` : `the keys are ${keys.join(", ")}`;
  return `unknown key ${JSON.stringify(key)}; ${advice}`;
}
