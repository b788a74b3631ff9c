import { InputError } from "@reverie/base";
import type { Linear } from "@reverie/nn";
import { arange, concat, full, type Key, linear, type Tensor } from "@reverie/tensor";
import { attentionKind, factorOf, type PriorConfig } from "../config.js";
import { Conditioner, MetadataEmbedding } from "./conditioning.js";
import type { Stretch } from "./resnet.js";
import { before, LyricEncoder, outputLayer, Sequence } from "./sequence.js";
import type { Memories, Span } from "./stack.js";

/** What a prior needs to know of the VQ-VAE. */
export interface Place {
  /** Entries in a codebook. */
  readonly codes: number;
  /** Of an upsampler: how its level leads to the one above. */
  readonly above?: Stretch;
  /** Its place in the settings, for messages. */
  readonly name: string;
}

/** What a window is made under, as int32. A prior reads the fields that its settings call for. */
export interface Conditions {
  /** [B, 1] */
  readonly artist: Tensor;
  /** [B, G], with −1 for none. */
  readonly genres: Tensor;
  /** [B, 3, n]: the bins of the song's length, and of each position's time in seconds and as a share. */
  readonly timing?: Tensor;
  /** [B, L] */
  readonly lyrics?: Tensor;
  /** [B, n / f]: the codes of the level above that cover the window. */
  readonly upper?: Tensor;
}

/** Conditions as the stack reads them. They are worked out once for a window. */
export interface Prepared {
  /** [B, 1, H] */
  readonly start?: Tensor;
  /** [B, N, H], added at every position. */
  readonly added: Tensor;
  /** [B, L, H], from an encoder of lyrics. */
  readonly states?: Tensor;
  readonly memories: Memories;
}

class MusicSequence extends Sequence {
  fc_proj_out?: Linear;
}

function checkParts({ labels, timing, conditioner, context }: PriorConfig, { above, name }: Place): void {
  if (timing && !labels) throw new InputError(`${name}.timing: it goes with labels; add those, or leave it out`);
  if (conditioner && !above)
    throw new InputError(`${name}.conditioner: the top prior has no level above; leave it out`);
  if (!above) return;
  if (!conditioner) throw new InputError(`${name}.conditioner: an upsampler needs one; give its width and depth`);
  if (context % factorOf(above) !== 0) {
    throw new InputError(`${name}.context: a code above covers ${factorOf(above)} of these; choose a multiple of that`);
  }
}

/** The prior of one level. Its tokens are the lyrics, where they share the stack, and then the music's codes. */
export class Prior {
  readonly config: PriorConfig;
  readonly place: Place;
  /** Positions that lyrics take at the start of the stack, and the ids that they take at the start of its table. */
  readonly lead: { readonly positions: number; readonly ids: number };
  readonly conditioner_blocks?: Conditioner;
  readonly metadata_embedding?: MetadataEmbedding;
  readonly encoder?: LyricEncoder;
  readonly prior: MusicSequence;

  constructor(config: PriorConfig, place: Place, key: Key) {
    checkParts(config, place);
    const { labels, lyrics, conditioner, width } = config;
    const { codes, above, name } = place;
    this.config = config;
    this.place = place;
    this.lead =
      lyrics && !lyrics.encoder ? { positions: lyrics.length, ids: lyrics.vocabulary } : { positions: 0, ids: 0 };
    if (conditioner && above) {
      this.conditioner_blocks = new Conditioner(config, { ...conditioner, ...above }, codes, key.fold("conditioner"));
    }
    if (labels) this.metadata_embedding = new MetadataEmbedding(config, labels, key.fold("metadata"));
    if (lyrics?.encoder) {
      const extent = { ...lyrics, outputs: width, name: `${name}.lyrics.encoder` };
      this.encoder = new LyricEncoder(lyrics.encoder, extent, key.fold("encoder"));
    }
    const vocabulary = this.lead.ids + codes;
    const seen = lyrics && { length: lyrics.length, encoded: Boolean(lyrics.encoder) };
    const extent = { length: this.length, lyrics: seen, name, vocabulary, labelled: Boolean(labels) };
    this.prior = new MusicSequence(config, extent, key.fold("prior"));
    if (config.untied) this.prior.fc_proj_out = outputLayer(width, vocabulary, config, key.fold("fc_proj_out"));
  }

  /** N, the positions of the stack. */
  get length(): number {
    return this.lead.positions + this.config.context;
  }

  prepare({ artist, genres, timing, lyrics, upper }: Conditions): Prepared {
    const { context, width, labels } = this.config;
    const start = this.metadata_embedding?.start(artist, genres);
    const parts = [
      timing && this.metadata_embedding?.times(timing),
      upper && this.conditioner_blocks?.forward(upper),
      labels?.everywhere ? start : undefined,
    ];
    const added = parts.reduce<Tensor>((sum, part) => sum.add(part ?? 0), full([artist.shape[0], context, width], 0));
    const states = lyrics && this.encoder?.forward(lyrics);
    const memories = this.prior.transformer.remember(states);
    return { start, added: added.pad(1, this.lead.positions, 0), states, memories };
  }

  /** codes [B, n] -> the stack's tokens [B, N] */
  tokens(codes: Tensor, { lyrics }: Conditions): Tensor {
    return lyrics && this.lead.positions > 0 ? concat([lyrics, codes.add(this.lead.ids)], 1) : codes;
  }

  /** The token before each position [B, n] -> [B, n, H]. Without a span, n is N. */
  features(previous: Tensor, prepared: Prepared, span?: Span): Tensor {
    const positions = arange(previous.shape[1]).add(span?.start ?? 0);
    const added = span ? prepared.added.take(positions, 1) : prepared.added;
    const input = this.prior.embed(previous, positions, prepared.start).add(added);
    const hidden = this.prior.transformer.forward(input, prepared.memories, span);
    return this.config.untied ? hidden : hidden.add(added);
  }

  /** [..., H] -> [..., lyric ids + codes] */
  logits(features: Tensor): Tensor {
    return linear(features, (this.prior.fc_proj_out ?? this.prior.embed_tokens).weight);
  }

  /** tokens [B, N] -> the logits with which each is predicted, [B, N, lyric ids + codes] */
  forward(tokens: Tensor, prepared: Prepared): Tensor {
    return this.logits(this.features(before(tokens), prepared));
  }

  /** codes [B, n] -> the attention of each to each character, [B, n, L] */
  alignment(codes: Tensor, conditions: Conditions): Tensor {
    const { lyrics, layers, heads } = this.config;
    const head = lyrics?.alignment;
    if (!lyrics || !head) throw new InputError("this model has no head that follows lyrics, so it cannot align them");
    const seesLyrics = lyrics.encoder ? ["cross"] : ["prime", "dense"];
    if (head.layer >= layers || head.head >= heads || !seesLyrics.includes(attentionKind(this.config, head.layer))) {
      const cause = `head ${head.head} of layer ${head.layer} does not exist, or cannot see the lyrics`;
      throw new InputError(
        `${this.place.name}.lyrics.alignment: ${cause}; name one of ${seesLyrics.join(" or ")} attention`,
      );
    }
    const { start, added, memories } = this.prepare(conditions);
    const input = this.prior.embed(before(this.tokens(codes, conditions)), arange(this.length), start).add(added);
    return this.prior.transformer.weights(input, memories, head, lyrics.length).slice(1, this.lead.positions);
  }
}
