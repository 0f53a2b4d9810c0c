/** The key in a run's `options` that turns every shortcut off. As a symbol, it is out of users' reach. */
export const WITHOUT_SHORTCUTS = Symbol("without shortcuts");

export function shortcutsAreOn(options: object): boolean {
  return !(WITHOUT_SHORTCUTS in options);
}
