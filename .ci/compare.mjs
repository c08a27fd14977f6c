// Fails unless two WAV files of floats hold the same sound, within a limit.
//
//     node .ci/compare.mjs FIRST.wav SECOND.wav LIMIT

import { readFileSync } from "node:fs";

function samples(path) {
  const bytes = readFileSync(path);
  return new Float32Array(Uint8Array.from(bytes.subarray(bytes.indexOf("data") + 8)).buffer);
}

const [first, second] = process.argv.slice(2, 4).map(samples);
const limit = Number(process.argv[4]);
let [peak, difference] = [0, 0];
for (let index = 0; index < Math.max(first.length, second.length); index++) {
  peak = Math.max(peak, Math.abs(first[index] ?? 0));
  difference = Math.max(difference, Math.abs((first[index] ?? 0) - (second[index] ?? 0)));
}
console.log(`peak ${peak.toFixed(3)}, largest difference ${difference.toExponential(1)}, limit ${limit}`);
process.exit(peak > 0.01 && difference <= limit ? 0 : 1);
