import 'reflect-metadata';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host';
import { Access } from './access';
import { AccessGuard } from './access.guard';
import { BearerTokens } from './sso/bearer-tokens.service';

const ADMIN_TOKEN = 'an-admin-token-of-enough-characters';

class Routes {
  @Access.staff('admin')
  declared() {}

  forgotten() {}
}

function callAsAdmin(handler) {
  const guard = new AccessGuard(
    null,
    new BearerTokens({ adminTokens: [ADMIN_TOKEN], metricsTokens: [] }),
    null,
  );
  const request = { headers: { authorization: `Bearer ${ADMIN_TOKEN}` } };
  return guard.canActivate(new ExecutionContextHost([request], Routes, handler));
}

test('a route that declares no rule is closed, even to the admin', async () => {
  await expect(callAsAdmin(Routes.prototype.declared)).resolves.toBe(true);
  await expect(callAsAdmin(Routes.prototype.forgotten)).rejects.toMatchObject({ status: 403 });
});
