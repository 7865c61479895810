export const showNumber = (count: number) =>
  count.toLocaleString('en-US', { maximumFractionDigits: 20 });

export const showCount = (count: number, noun: string) =>
  `${showNumber(count)} ${noun}${count === 1 ? '' : 's'}`;

export const showBytes = (bytes: number) =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
