// Runs the parsers of `deep.rs`, built for wasm32. A trap is an exception, and fails the script.
import assert from "node:assert";
import { readFileSync } from "node:fs";

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
for (const name of ["large_values", "many_rules"]) {
  const parse = instance.exports[name];
  assert.equal(parse(10), 0, `${name} takes shallow input`);
  for (let depth = 25; depth <= 1000; depth += 25) {
    assert.ok(parse(depth) <= 1, `${name} at depth ${depth}`);
  }
  assert.equal(parse(50_000), 1, `${name} gives TooDeep`);
}
