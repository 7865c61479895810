import type { Request } from 'express';

/**
 * The way from a page up to the wallet's root, such as `./../`. A proxy may put a prefix before every
 * path, and links that start like this work under any prefix without knowing it.
 */
export function relativeRoot({ path }: Request): string {
  return `./${'../'.repeat(path.split('/').length - 2)}`;
}
