/** Tests put this key in a run's `options` to turn off every speed shortcut. Users cannot pass a symbol. */
export const WITHOUT_SHORTCUTS = Symbol("without shortcuts");

export function shortcutsAreOn(options: object): boolean {
  return !(WITHOUT_SHORTCUTS in options);
}
