import type { CredentialSettings } from './subjects/credential.settings';
import type { DatabaseSettings } from './subjects/database.settings';
import type { EventSettings } from './subjects/event.settings';
import type { LedgerSettings } from './subjects/ledger.settings';
import type { PaymentSettings } from './subjects/payment.settings';
import type { ServerSettings } from './subjects/server.settings';
import type { SsoSettings } from './subjects/sso.settings';

export type { StripeSettings } from './subjects/payment.settings';
export type { SsoSettings };

/** The settings that the running application is given. */
export interface Settings
  extends
    CredentialSettings,
    DatabaseSettings,
    EventSettings,
    LedgerSettings,
    PaymentSettings,
    ServerSettings {
  readonly sso?: SsoSettings;
}

/** A class of the same name, so that Nest can inject them. */
export const Settings = class Settings {} as unknown as abstract new () => Settings;
