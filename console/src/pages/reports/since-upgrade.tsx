import { ApiFailure } from '../../api/failure';
import { Notice } from '../../ui/notice';
import { Time } from '../../ui/values';

/** Reads a period, or the part of it since the upgrade if that is all there is. */
export async function sinceUpgrade<Report>(
  { from, to }: { from: string; to: string },
  read: (from: string) => Promise<Report>,
): Promise<{ report: Report; cutAt?: string }> {
  try {
    return { report: await read(from) };
  } catch (error) {
    const body = error instanceof ApiFailure && (error.details.body as { earliest?: string });
    const cutAt = body ? body.earliest : undefined;
    if (!cutAt || (to && to < cutAt.slice(0, 10))) throw error;
    return { report: await read(cutAt), cutAt };
  }
}

export function SinceUpgradeNotice({ what, time }: { what: string; time?: string | null }) {
  if (!time) return null;
  return (
    <Notice tone="warning">
      {what} only from the upgrade on <Time value={time} />, and not from the start of this period.
    </Notice>
  );
}
