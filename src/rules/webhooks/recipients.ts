/** Whose challenge or session an event is about, and which Account System Product began it, if one did. */
export interface Ownership {
  readonly productId: number;
  readonly initiatorId: number | null;
}

export interface Recipient {
  readonly productId: number;
  readonly extraFields: { readonly onBehalfOfProductId?: number; readonly initiatedByProductId?: number };
}

export function recipientsOf({ productId, initiatorId }: Ownership): Recipient[] {
  if (initiatorId === null) return [{ productId, extraFields: {} }];
  return [
    { productId: initiatorId, extraFields: { onBehalfOfProductId: productId } },
    { productId, extraFields: { initiatedByProductId: initiatorId } },
  ];
}
