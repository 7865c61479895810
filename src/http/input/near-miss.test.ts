import { nearestField } from './near-miss';

const FIELDS = ['user_id', 'from', 'to', 'limit', 'q'];

test.each([
  ...['userid', 'userId', 'USER-ID', 'user', 'user_ids', 'user_id[]', 'usr_id'].map((name) => [
    name,
    'user_id',
  ]),
  ['form', 'from'],
  ['To', 'to'],
  ['limet', 'limit'],
])('%s was meant to be %s', (name, field) => expect(nearestField(name, FIELDS)).toBe(field));

test.each(['', '_', 't', 'ts', 'v', 'id', 'utm_source', 'format', 'nocache'])(
  '%p is left to whoever added it',
  (name) => expect(nearestField(name, FIELDS)).toBeUndefined(),
);
