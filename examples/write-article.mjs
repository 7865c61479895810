// A product that charges before it works.
//
//   WALLET_API_URL=http://127.0.0.1:3000 WALLET_SERVICE_KEY=… \
//     node examples/write-article.mjs usr_123 "Sourdough"
import { createWalletClient } from 'universal-wallet/client';

const [userId = 'usr_123', topic = 'Prepaid credits'] = process.argv.slice(2);

const wallet = createWalletClient({
  onError: (error, { call }) => console.error(`${call} failed (${error.code}): ${error.message}`),
});

const charge = await wallet.deduct(userId, 'blog.article.generate');

if (charge.allowed) {
  console.log(`# ${topic}\n\nAll that there is to know about ${topic}.\n`);
  console.log(`Charged ${charge.deducted}; ${charge.balanceAfter} credits left.`);
} else if (charge.error) {
  // The wallet gave no verdict. The user may have plenty, so do not ask them for money.
  const advice = charge.error.retryable ? 'Please try again.' : 'Please contact support.';
  console.log(`We could not check your credits. ${advice}`);
  process.exitCode = 1;
} else if (charge.cap) {
  console.log(`You have reached your spending limit until ${charge.cap.resets_at}.`);
  process.exitCode = 2;
} else {
  console.log(`This costs ${charge.required} and you have ${charge.balanceBefore}. Please top up.`);
  process.exitCode = 2;
}
