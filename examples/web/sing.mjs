// Sings the phrase of examples/sing.rs in Node, into a WAV file.
//
//     node examples/web/sing.mjs glottis_web.wasm phrase.wav

import { readFileSync, writeFileSync } from "node:fs";

const SAMPLE_RATE = 48000;
const BLOCK = 128;
const BEAT = SAMPLE_RATE / 2;
const WORDS = "Sing to the morning";
// Each note's MIDI key, and its length in beats.
const PHRASE = [[57, 1], [60, 1], [62, 1], [64, 2], [62, 2]];

const [modulePath, wavPath] = process.argv.slice(2);
const glottis = (await WebAssembly.instantiate(readFileSync(modulePath))).instance.exports;
const voice = glottis.voice_new(SAMPLE_RATE);

function passText(text) {
  const bytes = new TextEncoder().encode(text);
  // The call may grow the memory, which leaves any earlier view of it empty.
  const address = glottis.voice_text(voice, bytes.length);
  new Uint8Array(glottis.memory.buffer, address, bytes.length).set(bytes);
}

passText("singers");
if (!glottis.voice_set(voice, 4)) throw new Error("there is no such parameter");
passText(WORDS);
if (!glottis.voice_set_lyrics(voice)) throw new Error("the words cannot be sung");
let start = BEAT;
for (const [key, beats] of PHRASE) {
  glottis.voice_play(voice, key, start, beats * BEAT);
  start += beats * BEAT;
}

const samples = [];
for (let address; (address = glottis.voice_render(voice)); ) {
  const block = new Float32Array(glottis.memory.buffer, address, 2 * BLOCK);
  for (let frame = 0; frame < BLOCK; frame++) samples.push(block[frame], block[BLOCK + frame]);
}
glottis.voice_free(voice);

const data = Buffer.from(Float32Array.from(samples).buffer);
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const [floatStereo, frameBytesAndBits] = [3 | (2 << 16), 8 | (32 << 16)];
writeFileSync(wavPath, Buffer.concat([
  Buffer.from("RIFF"), words(36 + data.length), Buffer.from("WAVEfmt "),
  words(16, floatStereo, SAMPLE_RATE, 8 * SAMPLE_RATE, frameBytesAndBits),
  Buffer.from("data"), words(data.length), data,
]));
