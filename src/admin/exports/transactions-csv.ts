import { stringify } from 'csv-stringify/sync';
import { toCounts } from '../../api/reads.dto';
import { formatCredits } from '../../common/amounts';
import { formatTime } from '../../common/times';
import type { Entry } from '../../ledger/queries/ledger-reader.service';

// A spreadsheet set to semicolons or tabs ignores this file's quotes, so for it a cell can also
// start inside the text. Some skip leading spaces, or take the full-width signs as well.
const BEFORE_FORMULA = /(?<=^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])|^(?=[\t\r\n])/g;

/** Others wrote this text, so a spreadsheet must not run it. */
const asText = (text: string | null) => text && text.replace(BEFORE_FORMULA, "'");

/** JSON escapes tabs and line breaks by itself, so without semicolons no cell starts inside it. */
const asJson = (value: object) => JSON.stringify(value).replaceAll(';', '\\u003b');

const COLUMNS: Record<string, (entry: Entry) => string | null> = {
  id: (entry) => entry.id,
  created_at: (entry) => formatTime(entry.createdAtMs),
  user_id: (entry) => asText(entry.userId),
  type: (entry) => entry.type,
  credits: (entry) => formatCredits(entry.amountMicros),
  balance_after: (entry) => formatCredits(entry.balanceAfterMicros),
  product: (entry) => asText(entry.product),
  feature: (entry) => asText(entry.feature),
  actor: (entry) => asText(entry.actor),
  reason: (entry) => asText(entry.reason),
  related_transaction_id: (entry) => entry.relatedId,
  stripe_session_id: (entry) => asText(entry.stripeSessionId),
  request_id: (entry) => entry.requestId,
  idempotency_key: (entry) => asText(entry.idempotencyKey),
  count: (entry) => entry.count,
  usage: (entry) => entry.usage && JSON.stringify(toCounts(entry.usage)),
  member: (entry) => asText(entry.member),
  description: (entry) => asText(entry.description),
  metadata: (entry) => entry.metadata && asJson(entry.metadata),
  unpaid: (entry) => (entry.unpaidMicros === null ? null : formatCredits(entry.unpaidMicros)),
};

const CELLS = Object.values(COLUMNS);

// LibreOffice splits at commas, semicolons and tabs alike, unless they are in quotes.
const FORMAT = { record_delimiter: 'windows', quoted_match: /[;\t\r\n]/ } as const;

/** Without the byte-order mark, Excel reads UTF-8 as a legacy code page. */
export const CSV_HEADER = stringify([Object.keys(COLUMNS)], { ...FORMAT, bom: true });

/** The last line of a whole export, for a caller who asks for it. */
export const END_MARKER = '# end of export\r\n';

export function toCsv(entries: readonly Entry[]): string {
  return stringify(
    entries.map((entry) => CELLS.map((cell) => cell(entry))),
    FORMAT,
  );
}

/** The last rows of a file that lacks something. They have no credits, so no sum changes. */
export function toDamageRows(userIds: Iterable<string>): string {
  const reason = "This export is incomplete: this wallet's rows are damaged";
  const rows = [...userIds].map((id) => ({ user_id: asText(id), type: 'incomplete', reason }));
  return stringify(rows, { ...FORMAT, columns: Object.keys(COLUMNS) });
}
