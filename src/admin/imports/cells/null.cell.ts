/** How databases and their tools write a missing value. */
const NULL = /^(null|\\N|\[null\]|\(null\)|<null>|␀)$/i;

export const isNull = (cell: string): boolean => NULL.test(cell);
