export const INTRODUCTION = `One prepaid wallet for each user, shared by all your products. One credit is one US dollar, and amounts are exact to 0.000001.

### Credentials

| Who | Sends | For |
| --- | --- | --- |
| A product's backend | \`x-wallet-service-key\`: \`WALLET_SERVICE_KEY\` or a product key | \`/io/wallet\` |
| A signed-in user | \`Authorization: Bearer\` and their SSO token | reading their own wallet |
| Staff | \`Authorization: Bearer\` and \`WALLET_ADMIN_TOKEN\`, or an SSO token with a staff role | \`/admin/api\` |

To try a route, press **Authorize** and paste a key or token. With the embedded database they are in \`.wallet-data/credentials.env\`. The examples work on the demo data, from the top of the page down; take an \`id\` from an earlier answer, and place a hold with a new key for each that you settle.

### Idempotency

Give each write a key that names the work, as \`idempotency_key\` or as the \`Idempotency-Key\` header. The same key and request gets the first answer with \`Idempotent-Replayed: true\`, and moves nothing twice. The same key with another request is a 409. After a 5xx or a time-out the write may have been made: send it again with the same key.

### Errors

Every error has one body. Branch on its \`code\`; \`param\` names the field at fault, and \`request_id\` (also the \`X-Request-Id\` header) finds the request in the log. An error denies: it carries its route's fail-closed value, such as \`allowed: false\`, so do the work only when \`allowed\` is true. Retry a 429 after \`Retry-After\` seconds.

### The client

Beside a product's route is its call in the JavaScript client, which retries safely and fails closed:

\`\`\`js
import { createWalletClient } from 'universal-wallet/client';

const wallet = createWalletClient(); // reads WALLET_API_URL and WALLET_SERVICE_KEY
\`\`\``;
