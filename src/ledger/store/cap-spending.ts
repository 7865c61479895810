import { EACH_MEMBER } from '../terms';

// SQL for what counts against the cap called `cap`. `rules/around/caps.ts` says the same in memory.

/** Whether the cap covers a row that has a feature, a product and a member. */
export const CAP_COVERS = (row: string) => `(
  ${row}.feature IS NOT NULL
  AND (cap.member IN ('', '${EACH_MEMBER}') OR cap.member = ${row}.member)
  AND (cap.product IS NULL OR cap.product = ${row}.product)
  AND (cap.features IS NULL OR EXISTS (
    SELECT 1 FROM jsonb_array_elements_text(cap.features) AS pattern
    WHERE pattern = ${row}.feature
       OR (right(pattern, 1) = '*' AND starts_with(${row}.feature, left(pattern, -1))))))`;

/** The `member` of the total that the row adds to. */
export const BUCKET = (row: string) =>
  `CASE WHEN cap.member = '${EACH_MEMBER}' THEN coalesce(${row}.member, '') ELSE '' END`;

/** When a row of `entries` counts: what follows from a hold or a charge counts where that did. */
export const COUNTED_AT = `CASE WHEN entries.related_sequence IS NULL THEN entries.created_at ELSE (
  SELECT coalesce(root.created_at, parent.created_at) FROM entries parent
  LEFT JOIN entries root ON root.user_id = parent.user_id AND root.sequence = parent.related_sequence
  WHERE parent.user_id = entries.user_id AND parent.sequence = entries.related_sequence) END`;
