interface Store<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): unknown;
}

/** Returns the value stored under `key`. If there is none, calls `make` and stores the result first. */
export function cached<K, V>(store: Store<K, V>, key: K, make: (key: K) => NoInfer<V>): V {
  const known = store.get(key);
  if (known !== undefined || store.has(key)) return known as V;
  const made = make(key);
  store.set(key, made);
  return made;
}

export function memoized<K, V>(make: (key: K) => V): (key: K) => V {
  const store = new Map<K, V>();
  return (key) => cached(store, key, make);
}
