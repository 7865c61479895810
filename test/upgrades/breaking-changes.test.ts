import { breakingChanges } from './breaking-changes';
import { readRelease } from './releases';

const { openapi } = readRelease('1.0.0');
const DEDUCT = 'POST /io/wallet/deduct';

function changesAfter(edit) {
  const edited = structuredClone(openapi);
  const { paths, components } = edited;
  edit({
    paths,
    ...components.schemas,
    deduct: paths['/io/wallet/deduct'].post,
    history: paths['/io/wallet/transactions'].get,
  });
  return breakingChanges(openapi, edited);
}

test.each([
  [`${DEDUCT}: the route is gone`, ({ paths }) => delete paths['/io/wallet/deduct']],
  [`${DEDUCT}: status 409 is gone`, ({ deduct }) => delete deduct.responses[409]],
  [
    `${DEDUCT}: 409 has lost the error code idempotency_mismatch`,
    ({ deduct }) => (deduct.responses[409].description = '- `other`: Another'),
  ],
  [
    `${DEDUCT}: 429 has lost the header Retry-After`,
    ({ deduct }) => delete deduct.responses[429].headers,
  ],
  [
    `${DEDUCT}: 400.type has lost the value invalid_request`,
    ({ ErrorBody }) => ErrorBody.properties.type.enum.shift(),
  ],
  [
    `${DEDUCT}: 200.deducted is gone`,
    ({ ChargeAllowed }) => delete ChargeAllowed.properties.deducted,
  ],
  [
    `${DEDUCT}/batch: 200.results[].required is gone`,
    ({ ChargeDenied, ErrorBody }) =>
      [ChargeDenied, ErrorBody].forEach(({ properties }) => delete properties.required),
  ],
  [
    `${DEDUCT}: 200.deducted may now be missing`,
    ({ ChargeAllowed }) =>
      (ChargeAllowed.required = ChargeAllowed.required.filter((name) => name !== 'deducted')),
  ],
  [
    `${DEDUCT}: 200.deducted can now be null`,
    ({ ChargeAllowed }) => (ChargeAllowed.properties.deducted.nullable = true),
  ],
  [
    `${DEDUCT}: 200.deducted can now be string`,
    ({ ChargeAllowed }) => (ChargeAllowed.properties.deducted.type = 'string'),
  ],
  [`${DEDUCT}: body.count is gone`, ({ DeductInput }) => delete DeductInput.properties.count],
  [
    `${DEDUCT}: body.count is now required`,
    ({ DeductInput }) => DeductInput.required.push('count'),
  ],
  [
    `${DEDUCT}: body.count can no longer be string`,
    ({ DeductInput }) => DeductInput.properties.count.oneOf.pop(),
  ],
  [
    `${DEDUCT}: body.count can no longer be number`,
    ({ DeductInput }) => (DeductInput.properties.count.oneOf[0].type = 'integer'),
  ],
  [
    `${DEDUCT}: body.count has a new pattern`,
    ({ DeductInput }) => (DeductInput.properties.count.oneOf[1].pattern = '^-?\\d+(e\\d)?$'),
  ],
  [
    `${DEDUCT}: body.count has a new format`,
    ({ DeductInput }) => (DeductInput.properties.count.oneOf[0].format = 'float'),
  ],
  [
    `${DEDUCT}: body.count has a new default`,
    ({ DeductInput }) => (DeductInput.properties.count.default = 2),
  ],
  [
    `${DEDUCT}: body.user_id has a new maxLength`,
    ({ DeductInput }) => (DeductInput.properties.user_id.maxLength = 64),
  ],
  [
    `${DEDUCT}: body.feature has a new enum`,
    ({ DeductInput }) => (DeductInput.properties.feature.enum = ['one']),
  ],
  [
    `${DEDUCT}: body.idempotency_key can no longer be null`,
    ({ DeductInput }) => delete DeductInput.properties.idempotency_key.nullable,
  ],
  [
    `${DEDUCT}: serviceKey is no longer enough`,
    ({ deduct }) => (deduct.security = [{ serviceKey: [], other: [] }]),
  ],
  [
    'GET /io/wallet/transactions: parameters.query.cursor is gone',
    ({ history }) =>
      (history.parameters = history.parameters.filter(({ name }) => name !== 'cursor')),
  ],
  [
    'GET /io/wallet/transactions: parameters.query.from is now required',
    ({ history }) =>
      history.parameters.push({ in: 'query', name: 'from', required: true, schema: {} }),
  ],
])('reports "%s"', (change, edit) => {
  expect(changesAfter(edit)).toContain(change);
});

test('additions and looser inputs break nothing', () => {
  const changes = changesAfter(({ paths, deduct, DeductInput, ChargeAllowed, ErrorBody }) => {
    paths['/io/wallet/new'] = { post: deduct };
    deduct.responses[418] = deduct.responses[400];
    deduct.responses[409].description += '\n- `other`: Another';
    ErrorBody.properties.code.enum.push('other');
    ChargeAllowed.properties.note = { type: 'string' };
    ChargeAllowed.required.push('note');
    DeductInput.properties.note = { type: 'string' };
    DeductInput.properties.user_id.maxLength = 1000;
    DeductInput.required = ['user_id'];
  });
  expect(changes).toEqual([]);
});
