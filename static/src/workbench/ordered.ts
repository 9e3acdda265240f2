/** The entries of several features as one list: each stands at its own `order`, or else at its feature's. */
export function inOrder<F extends { order: number }, E extends object>(
  features: F[],
  entriesOf: (feature: F) => E[] | undefined,
): E[] {
  const placed = features.flatMap((feature) =>
    (entriesOf(feature) ?? []).map((entry) => ({ entry, order: (entry as { order?: number }).order ?? feature.order })),
  );
  return placed.sort((a, b) => a.order - b.order).map(({ entry }) => entry);
}
