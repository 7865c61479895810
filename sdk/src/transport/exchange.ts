import { connectionFailed, invalidResponse, isFailure } from './failure';
import type { Settings } from './settings';
import type { WireRequest } from './request';

/** Far more than a full batch's answer, and little enough that an endless body does no harm. */
const MAX_BODY_BYTES = 8 * 1024 * 1024;

export interface Reply {
  status: number;
  /** `undefined` if it was not JSON. */
  body: unknown;
  headers: { get(name: string): string | null };
}

/** One request and its whole reply. */
export async function exchange(
  { apiUrl, serviceKey }: Settings,
  { method, path, body, isPublic }: WireRequest,
  signal: AbortSignal,
): Promise<Reply> {
  if (isFailure(apiUrl)) throw apiUrl;
  const headers: Record<string, string> = { accept: 'application/json' };
  if (body) headers['content-type'] = 'application/json';
  if (!isPublic) {
    if (isFailure(serviceKey)) throw serviceKey;
    headers['x-wallet-service-key'] = serviceKey;
  }
  try {
    const response = await fetch(apiUrl + path, {
      method,
      headers,
      body: body && JSON.stringify(body),
      signal,
      // The key would travel with a redirect.
      redirect: 'manual',
      // Some frameworks cache fetch unless told otherwise, and a cached "allowed" is free work.
      cache: 'no-store',
    });
    const { status } = response;
    return { status, headers: response.headers, body: parseJson(await readText(response)) };
  } catch (thrown) {
    throw isFailure(thrown) ? thrown : connectionFailed(thrown);
  }
}

async function readText({ body, status }: Response): Promise<string> {
  if (!body) return '';
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let text = '';
  for (let bytes = 0; bytes <= MAX_BODY_BYTES;) {
    const { done, value } = await reader.read();
    if (done) return text + decoder.decode();
    bytes += value.length;
    text += decoder.decode(value, { stream: true });
  }
  await reader.cancel();
  throw invalidResponse(`The reply is larger than ${MAX_BODY_BYTES} bytes`, { status });
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
