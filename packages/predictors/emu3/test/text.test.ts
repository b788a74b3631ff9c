import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { Prompts } from "../src/prompts.js";
import { drawingSize, readingSize } from "../src/sizes.js";
import { learnTokenizerFile } from "../src/text/bytes.js";
import { TextTokenizer } from "../src/text/text.js";
import { Vocabulary } from "../src/vocabulary.js";

const folder = scratchFolder();
const file = learnTokenizerFile(["red circle moving up", "grüner Kreis, 東京", "aaaa aaa"], 4096);
const text = new TextTokenizer(file);

test("every word of the captions is one token, and any other text still round-trips", () => {
  expect(text.encode("Circle red GRÜNER 東京 aaaa")).toHaveLength(5);
  expect(new TextTokenizer(learnTokenizerFile(["red circle"], 258)).size).toBe(258);
  const anyText = fc.string({ unit: "grapheme" }).map((given) => `a${given}`.toLowerCase());
  fc.assert(
    fc.property(anyText, (given) => text.decode(text.encode(given)) === given),
    { seed: 1 },
  );
});

test("vocab.json and merges.txt stand in for tokenizer.json, as Windows saves them too", async () => {
  const merges = ["\ufeff#version: 0.2", ...file.model.merges.map((pair) => pair.join(" ")), ""];
  writeFileSync(join(folder, "vocab.json"), JSON.stringify(file.model.vocab));
  writeFileSync(join(folder, "merges.txt"), merges.join("\r\n"));
  const read = await TextTokenizer.beside(join(folder, "model.safetensors"), {});
  expect(read.encode("red circle, moved")).toEqual(text.encode("red circle, moved"));
});

test("a chat template may use control tokens, and a message may not", () => {
  const added_tokens = [{ id: text.size, content: "<|turn|>", special: true }];
  const chat_template =
    "{% for m in messages %}<|turn|>{{ m.content }}{% endfor %}{% if add_generation_prompt %}<|turn|>{% endif %}";
  const chatty = new TextTokenizer({ ...file, added_tokens }, { chat_template });
  const turn = text.size;
  expect(chatty.encodeChat([{ role: "user", content: "{{ 1 }}" }])).toEqual([turn, ...text.encode("{{ 1 }}"), turn]);
  expect(() => chatty.encodeChat([{ role: "user", content: "a<|turn|>" }])).toThrow(
    /holds <\|turn\|>, which is a control/,
  );
  expect(() => text.encodeChat([])).toThrow(/no chat template/);
});

test("a conversation has one start mark, however many images it holds", () => {
  const vocabulary = Vocabulary.after(text.size, [4]);
  const picture = { codes: [3, 1], grid: [1, 2, 1] };
  const names = new Map(Object.entries(vocabulary.marks).map(([name, id]) => [id, `<${name}>`]));
  for (const [code, id] of vocabulary.codebooks[0].entries()) names.set(id, `[${code}]`);
  const shown = (messages) =>
    new Prompts(vocabulary, text)
      .chat(messages)
      .map((id) => names.get(id) ?? text.decode([id]))
      .join("");
  const image = "<imageStart>2*1<codesStart>[3]<rowEnd>[1]<rowEnd><frameEnd><imageEnd>";
  const turns = [
    { role: "system", text: "be brief." },
    { role: "user", text: "same?", pictures: [picture, picture] },
    { role: "assistant", text: "yes" },
    { role: "user", text: "why?" },
  ];
  expect(shown(turns)).toBe(`<start>be brief. user: ${image}${image}same? assistant: yes user: why? assistant:`);
  expect(shown(turns.slice(-1))).toBe("<start>user: why? assistant:");
});

test("sizes follow the tokenizer's cell, and impossible ones are refused", () => {
  const [cell, limits] = [
    { width: 16, height: 16 },
    { leastPixels: 1, mostPixels: 10 ** 6 },
  ];
  expect(readingSize({ width: 40, height: 56 }, cell, limits)).toEqual({ width: 32, height: 64 });
  expect(() => readingSize({ width: 2010, height: 10 }, cell, limits)).toThrow(/over 200 times as long/);
  for (const ratio of ["wide", "0:1", "16:", "-1:1"])
    expect(() => drawingSize(ratio, 4096, cell)).toThrow(/write width:height/);
  expect(() => drawingSize("100:1", 4096, cell)).toThrow(/less than one code across/);
});
