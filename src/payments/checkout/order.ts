/** A request for a Checkout Session. */
export interface Order {
  readonly userId: string;
  readonly dollars: number;
  readonly product: string;
  readonly returnUrl: string;
}
