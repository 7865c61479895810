export { WalletDeniedError } from './denied-error';
export { walletMiddleware } from './middleware';
export type { WalletMiddlewareOptions } from './metered-call';
