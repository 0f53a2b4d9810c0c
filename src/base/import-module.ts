/** `import()`. Code from V8's cache cannot call it, so the build keeps this module out of the command's bundle. */
export function importModule<T>(specifier: string): Promise<T> {
  return import(specifier) as Promise<T>;
}
