/** A repeatable source of whole numbers below a bound. */
export function seeded(seed: number): (bound: number) => number {
  return (bound) => (seed = (seed * 48271) % 0x7fffffff) % bound;
}
