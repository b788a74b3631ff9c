import { Template } from "@huggingface/jinja";
import { Tokenizer } from "@huggingface/tokenizers";
import { InputError, isRecord, messageOf, parseSettings, type TaskOptions } from "@reverie/base";
import { readJsonBeside, readTextBeside } from "@reverie/checkpoint";
import { z } from "zod";
import { tokenizerFile } from "./bytes.js";

const TOKENIZER_FILE = "tokenizer.json";
const SETTINGS_FILE = "tokenizer_config.json";

const NamedToken = z
  .union([z.string(), z.object({ content: z.string() }).transform(({ content }) => content)])
  .nullish();
const NamedTemplates = z.array(z.object({ name: z.string(), template: z.string() }));
const Settings = z.object({
  chat_template: z
    .union([z.string(), NamedTemplates.transform((all) => all.find(({ name }) => name === "default")?.template)])
    .nullish(),
  bos_token: NamedToken,
  eos_token: NamedToken,
});
type Settings = z.output<typeof Settings>;

/** What is used of the library, whose own declarations do not resolve under Node's rules. */
interface Library {
  encode(text: string, options?: { add_special_tokens: boolean }): { ids: number[] };
  decode(ids: number[]): string;
  id_to_token(id: number): string | undefined;
  get_vocab(): Map<string, number>;
  get_added_tokens_decoder(): Map<number, { content: string; special: boolean }>;
}

/** Text to tokens and back, by Hugging Face's files. */
export class TextTokenizer {
  readonly #file: Readonly<Record<string, unknown>>;
  readonly #settings: Settings;
  readonly #tokenizer: Library;
  readonly #controls: ReadonlyMap<number, string>;

  /** `file` is the contents of a tokenizer.json. */
  constructor(file: Readonly<Record<string, unknown>>, settings: Settings = {}) {
    this.#file = file;
    this.#settings = settings;
    this.#tokenizer = new Tokenizer(file, { clean_up_tokenization_spaces: false });
    const added = [...this.#tokenizer.get_added_tokens_decoder()];
    this.#controls = new Map(
      added.flatMap(([id, { special, content }]) => (special || /^<\|.*\|>$/.test(content) ? [[id, content]] : [])),
    );
  }

  /** Reads tokenizer.json, or else vocab.json and merges.txt, from the folder of `file`, if they are there. */
  static async beside(file: string, options: TaskOptions): Promise<TextTokenizer | undefined> {
    const contents = (await readJsonBeside(file, TOKENIZER_FILE, options)) ?? (await readMerges(file, options));
    if (!contents) return undefined;
    const folder = file.replace(/[^/\\]*$/, "");
    const settings = parseSettings(
      Settings,
      (await readJsonBeside(file, SETTINGS_FILE, options)) ?? {},
      folder + SETTINGS_FILE,
    );
    if (settings.chat_template === undefined)
      settings.chat_template = await readTextBeside(file, "chat_template.jinja", options);
    try {
      return new TextTokenizer(contents, settings);
    } catch (error) {
      throw new InputError(`${folder + TOKENIZER_FILE}: not a tokenizer (${messageOf(error)}); get a new copy`, {
        cause: error,
      });
    }
  }

  get size(): number {
    return this.#tokenizer.get_vocab().size;
  }

  /** By file name, to save beside the weights. */
  get files(): Record<string, string> {
    // Null says that there is no template, which spares a page the request for one.
    const settings = { ...this.#settings, chat_template: this.#settings.chat_template ?? null };
    return {
      [TOKENIZER_FILE]: `${JSON.stringify(this.#file)}\n`,
      [SETTINGS_FILE]: `${JSON.stringify(settings)}\n`,
    };
  }

  /** With `framed`, the tokenizer adds whatever it puts around a whole text. Control tokens cannot be typed. */
  encode(text: string, framed = false): number[] {
    const { ids } = this.#tokenizer.encode(text, { add_special_tokens: false });
    const control = ids.map((id) => this.#controls.get(id)).find((content) => content && text.includes(content));
    if (control)
      throw new InputError(`the text holds ${control}, which is a control token of this model; leave it out`);
    return framed ? this.#tokenizer.encode(text).ids : ids;
  }

  decode(ids: readonly number[]): string {
    const known = ids.filter((id) => !this.#controls.has(id) && this.#tokenizer.id_to_token(id) !== undefined);
    return known.length > 0 ? this.#tokenizer.decode(known) : "";
  }

  /** A conversation in the model's own template, up to where its answer begins. */
  encodeChat(messages: readonly { readonly role: string; readonly content: string }[]): number[] {
    const { chat_template: template, bos_token, eos_token } = this.#settings;
    if (!template) throw new InputError("this model has no chat template; have it complete a text instead");
    for (const { content } of messages) this.encode(content);
    try {
      const text = new Template(template).render({ messages, bos_token, eos_token, add_generation_prompt: true });
      return this.#tokenizer.encode(text, { add_special_tokens: false }).ids;
    } catch (error) {
      throw new InputError(
        `the model's chat template fails (${messageOf(error)}); change the messages, or have it complete a text`,
        { cause: error },
      );
    }
  }
}

async function readMerges(file: string, options: TaskOptions): Promise<Record<string, unknown> | undefined> {
  const vocab = await readJsonBeside(file, "vocab.json", options);
  const text = await readTextBeside(file, "merges.txt", options);
  if (!isRecord(vocab) || text === undefined) return undefined;
  const lines = text.split(/\r\n|\r|\n/).filter((line) => line.trim() && !line.startsWith("#version"));
  return tokenizerFile(
    vocab,
    lines.map((line) => line.split(" ")).map(([left, right]) => [left, right]),
  );
}
