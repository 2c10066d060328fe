// SHA-256 of a text, as bytes. The browser's own is missing wherever it does not trust the page's origin,
// as with a file that a phone opens from its mail.
const PRIMES = [];
for (let number = 2; PRIMES.length < 64; number++) {
  if (PRIMES.every((prime) => number % prime)) PRIMES.push(number);
}
const fractionBits = (root) => ((root % 1) * 2 ** 32) | 0;
const ROUND_CONSTANTS = PRIMES.map((prime) => fractionBits(Math.cbrt(prime)));
const rotated = (word, by) => (word >>> by) | (word << (32 - by));

function sha256(text) {
  const bytes = new TextEncoder().encode(text);
  const padded = new Uint8Array(Math.ceil((bytes.length + 9) / 64) * 64);
  padded.set([...bytes, 0x80]);
  const message = new DataView(padded.buffer);
  message.setUint32(padded.length - 4, bytes.length * 8);
  let state = PRIMES.slice(0, 8).map((prime) => fractionBits(Math.sqrt(prime)));
  for (let block = 0; block < padded.length; block += 64) {
    const words = Array.from({ length: 16 }, (_, at) => message.getInt32(block + 4 * at));
    for (let at = 16; at < 64; at++) {
      const [far, near] = [words[at - 15], words[at - 2]];
      const mixedFar = rotated(far, 7) ^ rotated(far, 18) ^ (far >>> 3);
      const mixedNear = rotated(near, 17) ^ rotated(near, 19) ^ (near >>> 10);
      words[at] = (words[at - 16] + mixedFar + words[at - 7] + mixedNear) | 0;
    }
    const after = words.reduce(([a, b, c, d, e, f, g, h], word, at) => {
      const first = h + (rotated(e, 6) ^ rotated(e, 11) ^ rotated(e, 25)) + ((e & f) ^ (~e & g));
      const second = (rotated(a, 2) ^ rotated(a, 13) ^ rotated(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      const step = first + ROUND_CONSTANTS[at] + word;
      return [(step + second) | 0, a, b, c, (d + step) | 0, e, f, g];
    }, state);
    state = state.map((word, at) => (word + after[at]) | 0);
  }
  return state.flatMap((word) => [24, 16, 8, 0].map((shift) => (word >>> shift) & 255));
}
