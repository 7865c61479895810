import { useResource } from '../../api/queries';
import type { StripeSetupBody } from '../../api/types';
import { Loaded } from '../../ui/loaded';
import { Notice } from '../../ui/notice';

export function SetupNotices() {
  const setup = useResource<StripeSetupBody>('/stripe-setup');
  return (
    <Loaded query={setup} what="the Stripe setup">
      {({ enabled, installation_id, problems }) =>
        enabled && (
          <div className="stack">
            {problems.map((problem) => (
              <Notice key={problem} tone="danger">
                {problem}.
              </Notice>
            ))}
            <small>
              At Stripe, this wallet’s payments name the installation <code>{installation_id}</code>
              .
            </small>
          </div>
        )
      }
    </Loaded>
  );
}
