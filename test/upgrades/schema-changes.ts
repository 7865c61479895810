type Direction = 'input' | 'output';

const LOWER_BOUNDS = ['minimum', 'minLength', 'minItems'];
const UPPER_BOUNDS = ['maximum', 'maxLength', 'maxItems'];

/** An input must take all that it took. An output may gain fields and enum values, and no more. */
export function schemaChanges(old = {}, now = {}, direction: Direction, place: string): string[] {
  const [oldForms, newForms] = [formsOf(old), formsOf(now)];
  const closest = (candidates: string[][]) => candidates.sort((a, b) => a.length - b.length)[0];
  const compare = (from, to) => formChanges(from, to, direction, place);

  // Never sending `null` again breaks no reader.
  const needed = oldForms.filter(({ type }) => direction === 'input' || type !== 'null');
  const changes = needed.flatMap((from) => {
    const candidates = newForms.filter((to) => typeFits(from.type, to.type, direction));
    return (
      closest(candidates.map((to) => compare(from, to))) ?? [
        `${place} can no longer be ${from.type}`,
      ]
    );
  });
  if (direction === 'output') {
    for (const to of newForms) {
      const candidates = oldForms.filter((from) => typeFits(from.type, to.type, direction));
      changes.push(
        ...(closest(candidates.map((from) => compare(from, to))) ?? [
          `${place} can now be ${to.type}`,
        ]),
      );
    }
  }
  return [...new Set(changes)];
}

/** The alternatives that a schema allows, each a plain schema of one type. */
function formsOf({ nullable, oneOf, anyOf, allOf = [], ...own }: Record<string, never>) {
  const whole = allOf.reduce(
    (merged, part) => ({
      ...part,
      ...merged,
      properties: { ...part.properties, ...merged.properties },
      required: [...(part.required ?? []), ...(merged.required ?? [])],
    }),
    own,
  );
  const forms = (oneOf ?? anyOf)?.flatMap((form) => formsOf({ ...whole, ...form })) ?? [whole];
  return nullable ? [...forms, { type: 'null' }] : forms;
}

function typeFits(old: string, now: string, direction: Direction) {
  const [given, taken] = direction === 'input' ? [old, now] : [now, old];
  return given === taken || taken === undefined || (given === 'integer' && taken === 'number');
}

function formChanges(old, now, direction: Direction, place: string): string[] {
  const lostValues = now.enum ? (old.enum ?? []).filter((value) => !now.enum.includes(value)) : [];
  return [
    ...lostValues.map((value) => `${place} has lost the value ${value}`),
    ...(direction === 'input'
      ? narrowings(old, now).map((rule) => `${place} has a new ${rule}`)
      : []),
    ...(old.items ? schemaChanges(old.items, now.items, direction, `${place}[]`) : []),
    ...fieldChanges(old, now, direction, place),
  ];
}

/** The rules by which an input now refuses, or reads differently, what it took. */
function narrowings(old, now) {
  return [
    ...LOWER_BOUNDS.filter((rule) => now[rule] > (old[rule] ?? -Infinity)),
    ...UPPER_BOUNDS.filter((rule) => now[rule] < (old[rule] ?? Infinity)),
    ...(now.pattern && !keepsPattern(old.pattern, now.pattern) ? ['pattern'] : []),
    // Every JSON number was always read as a double.
    ...(now.format && now.format !== old.format && now.format !== 'double' ? ['format'] : []),
    ...['enum', 'exclusiveMinimum', 'exclusiveMaximum'].filter((rule) => now[rule] && !old[rule]),
    ...('default' in old && String(old.default) !== String(now.default) ? ['default'] : []),
  ];
}

/** The same pattern, or one that only adds an optional group at its end. */
function keepsPattern(old = '', now: string) {
  return now === old || now.replace(/\([^()]*\)\?\$$/, '$') === old;
}

function fieldChanges(old, now, direction: Direction, place: string) {
  const onlyIn = (one, other) =>
    (one.required ?? []).filter((name) => !other.required?.includes(name));
  return [
    ...Object.keys(old.properties ?? {}).flatMap((name) =>
      now.properties?.[name]
        ? schemaChanges(old.properties[name], now.properties[name], direction, `${place}.${name}`)
        : [`${place}.${name} is gone`],
    ),
    ...(direction === 'input'
      ? onlyIn(now, old).map((name) => `${place}.${name} is now required`)
      : onlyIn(old, now).map((name) => `${place}.${name} may now be missing`)),
  ];
}
