const rotate = (word: number, bits: number) => (word << bits) | (word >>> (32 - bits));

const MIX_ROTATIONS = [4, 6, 8, 16, 19, 4];
const FINAL_ROTATIONS = [14, 11, 25, 16, 4, 14, 24];

/**
 * PostgreSQL's `hashtext` on a little-endian server, by which Citus places a row: Bob Jenkins's
 * lookup3. It is here so that a command finds its shard without a round trip.
 */
export function hashText(text: string): number {
  const length = Buffer.byteLength(text);
  const blocks = Math.floor(length / 12);
  const bytes = Buffer.alloc(12 * (blocks + 1));
  bytes.write(text);
  const seed = (0x9e3779b9 + length + 3_923_095) | 0;
  const words = Int32Array.of(seed, seed, seed);
  const at = (index: number) => words[index % 3] as number;

  for (let block = 0; block <= blocks; block += 1) {
    const isLast = block === blocks;
    for (let index = 0; index < 3; index += 1) {
      const word = bytes.readInt32LE(12 * block + 4 * index);
      // The last word leaves its lowest byte free.
      words[index] = at(index) + (isLast && index === 2 ? word << 8 : word);
    }
    if (isLast) break;
    MIX_ROTATIONS.forEach((bits, step) => {
      words[step % 3] = (at(step) - at(step + 2)) ^ rotate(at(step + 2), bits);
      words[(step + 2) % 3] = at(step + 2) + at(step + 1);
    });
  }
  FINAL_ROTATIONS.forEach((bits, step) => {
    words[(step + 2) % 3] = (at(step + 2) ^ at(step + 1)) - rotate(at(step + 1), bits);
  });
  return at(2);
}
