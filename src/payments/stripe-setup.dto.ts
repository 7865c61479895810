export class StripeSetupBody {
  /** False without Stripe keys. */
  enabled!: boolean;

  /** What this installation's payments carry as `metadata.wallet_installation`. */
  installation_id!: string;

  /** What an operator has to mend at Stripe, such as a permission that the key lacks. */
  problems!: string[];
}
