import { parseJson } from '../transport/exchange';
import { type DeliveredEvent, isEvent } from './event';

/** How far a delivery's time may be from ours, either way. It bounds the replay of a stolen one. */
const TOLERANCE_SECONDS = 300;
const MIN_SECRET_BYTES = 24;
/** During rotations the wallet sends up to five. */
const MAX_SIGNATURES = 8;

/** A request's headers, from `fetch` or from Node.js. */
export type EventHeaders =
  { get(name: string): string | null } | Readonly<Record<string, string | string[] | undefined>>;

/**
 * The event in a delivery, if the endpoint's secret signed it within five minutes of now; otherwise
 * `null`. `rawBody` must be the bytes as they came, not JSON that was parsed and written again.
 */
export async function verifyEvent(
  secret: string | undefined,
  headers: EventHeaders,
  rawBody: string | Uint8Array | ArrayBuffer,
): Promise<DeliveredEvent | null> {
  try {
    const id = headerOf(headers, 'webhook-id');
    const sentAt = headerOf(headers, 'webhook-timestamp');
    if (!id || !(Math.abs(Date.now() / 1000 - Number(sentAt)) <= TOLERANCE_SECONDS)) return null;

    // Strict decoding loses nothing, so the text that is checked is the text that is read.
    const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
    const body = typeof rawBody === 'string' ? rawBody : decoder.decode(rawBody);
    const signatures = headerOf(headers, 'webhook-signature');
    if (!(await isSigned(secret ?? '', `${id}.${sentAt}.${body}`, signatures))) return null;
    const event = parseJson(body);
    return isEvent(event) ? event : null;
  } catch {
    return null;
  }
}

function headerOf(headers: EventHeaders, name: string): string {
  if (typeof headers.get === 'function') return headers.get(name) ?? '';
  const found = Object.entries(headers).find(([given]) => given.toLowerCase() === name);
  return [found?.[1] as string | string[] | undefined].flat().join(' ');
}

const fromBase64 = (text: string) => Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));

async function isSigned(secret: string, content: string, header: string): Promise<boolean> {
  const keyBytes = fromBase64(secret.trim().replace(/^whsec_/, ''));
  // Anybody can sign with a secret that is empty or a placeholder.
  if (keyBytes.length < MIN_SECRET_BYTES) return false;
  const algorithm = { name: 'HMAC', hash: 'SHA-256' };
  const key = await crypto.subtle.importKey('raw', keyBytes, algorithm, false, ['verify']);
  const signed = new TextEncoder().encode(content);

  const signatures = header.split(' ').filter((each) => /^v1,[A-Za-z0-9+/]{43}=$/.test(each));
  for (const signature of signatures.slice(0, MAX_SIGNATURES)) {
    if (await crypto.subtle.verify('HMAC', key, fromBase64(signature.slice(3)), signed))
      return true;
  }
  return false;
}
