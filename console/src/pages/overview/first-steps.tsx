import { type ReactNode, useState } from 'react';
import { useResource } from '../../api/queries';
import type { FirstSteps, RateBody, RateList } from '../../api/types';
import { ROOT_PATH } from '../../session/root-path';
import { useHasRole } from '../../session/staff.context';
import { Loaded } from '../../ui/loaded';
import { Badge } from '../../ui/notice';
import { DialogButton } from '../../ui/overlays';
import { Section } from '../../ui/page';
import { CopyButton } from '../../ui/values';
import { NewKeyDialog } from '../keys/new-key.dialog';
import { RateDialog } from '../rates/rate.dialog';
import { GrantDialog } from '../wallets/grant.dialog';

const TRIAL_USER = 'usr_trial';
const HIDDEN = 'wallet.first-steps-hidden';

/** Leads an admin to a first charge, and then to Stripe. */
export function FirstStepsGuide() {
  const [isHidden, setIsHidden] = useState(() => localStorage.getItem(HIDDEN) !== null);
  const isAdmin = useHasRole('admin');
  function hide() {
    localStorage.setItem(HIDDEN, 'true');
    setIsHidden(true);
  }
  return isAdmin && !isHidden && <Steps onHide={hide} />;
}

function Steps({ onHide }: { onHide: () => void }) {
  const steps = useResource<FirstSteps>('/first-steps').data;
  if (!steps || (steps.has_charge && steps.has_stripe)) return null;
  return (
    <Section title="First steps" actions={<button onClick={onHide}>Hide</button>}>
      <ol className="steps">
        <Step title="Set a rate" isDone={steps.has_rate || steps.has_charge}>
          <p>A rate says how many credits one use of a feature costs.</p>
          <DialogButton dialog={<RateDialog />}>Add a rate</DialogButton>
        </Step>
        <Step title="Give your product a key" isDone={steps.has_key || steps.has_charge}>
          <p>Its backend sends the key with every charge. Let it cover the rate’s feature.</p>
          <DialogButton dialog={<NewKeyDialog />}>Create a key</DialogButton>
        </Step>
        <Step title="Make a first charge" isDone={steps.has_charge}>
          <FirstCharge />
        </Step>
        <Step title="Sell credits through Stripe" isDone={steps.has_stripe}>
          <p>
            In Stripe, add the webhook endpoint <code>{addressOf('/io/wallet/webhook')}</code>. Then
            restart the wallet with <code>STRIPE_SECRET_KEY</code> and{' '}
            <code>STRIPE_WEBHOOK_SECRET</code>. The events and permissions that it needs are in{' '}
            <code>docs/stripe.md</code>.
          </p>
        </Step>
      </ol>
    </Section>
  );
}

function Step(props: { title: string; isDone: boolean; children: ReactNode }) {
  return (
    <li>
      <strong>{props.title}</strong> {props.isDone && <Badge tone="good">Done</Badge>}
      {!props.isDone && <div>{props.children}</div>}
    </li>
  );
}

function FirstCharge() {
  const rates = useResource<RateList>('/io/wallet/rates?prefix=');
  return (
    <Loaded query={rates} what="the rates">
      {({ rates: [rate] }) => {
        if (!rate) return <p>The command to copy appears here once there is a rate.</p>;
        const command = chargeCommand(rate);
        return (
          <>
            <p>
              Give the user <code>{TRIAL_USER}</code> some credits. Then run this, with your key in{' '}
              <code>WALLET_KEY</code>.
            </p>
            <pre>{command}</pre>
            <div className="row">
              <DialogButton dialog={<GrantDialog userId={TRIAL_USER} />}>
                Give trial credits
              </DialogButton>
              <CopyButton text={command} />
            </div>
          </>
        );
      }}
    </Loaded>
  );
}

const addressOf = (path: string) => location.origin + ROOT_PATH + path;

const quoteForShell = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

function chargeCommand({ feature, parts }: RateBody): string {
  const usage = parts && Object.fromEntries(Object.keys(parts).map((part) => [part, 1]));
  const body = { user_id: TRIAL_USER, feature, usage, idempotency_key: 'first-charge' };
  return [
    `curl ${quoteForShell(addressOf('/io/wallet/deduct'))}`,
    '-H "X-Wallet-Service-Key: $WALLET_KEY"',
    "-H 'Content-Type: application/json'",
    `-d ${quoteForShell(JSON.stringify(body))}`,
  ].join(' \\\n  ');
}
