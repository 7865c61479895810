import { createHmac, randomBytes } from 'node:crypto';

const SECRET_START = 'whsec_';

export const createSecret = () => SECRET_START + randomBytes(32).toString('base64');

/** The headers of Standard Webhooks, with one signature for each secret. */
export function signedHeaders(secrets: readonly string[], id: string, body: string, nowMs: number) {
  const timestamp = String(Math.floor(nowMs / 1000));
  const signatures = secrets.map((secret) => {
    const key = Buffer.from(secret.slice(SECRET_START.length), 'base64');
    return `v1,${createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64')}`;
  });
  return {
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': signatures.join(' '),
  };
}
