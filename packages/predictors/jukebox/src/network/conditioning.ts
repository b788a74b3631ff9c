import { type Embedding, LayerNorm } from "@reverie/nn";
import type { Key, Tensor } from "@reverie/tensor";
import type { LabelsConfig, PriorConfig, ResnetConfig } from "../config.js";
import { type Stretch, UpStage } from "./resnet.js";
import { table } from "./sequence.js";

type Times = { readonly emb: Embedding };

/** Artist and genres and, for the top prior, where in the song each position is. */
export class MetadataEmbedding {
  readonly artist_emb: Embedding;
  readonly bow_genre_emb: Embedding;
  readonly total_length_emb?: Times;
  readonly absolute_pos_emb?: Times;
  readonly relative_pos_emb?: Times;

  constructor(config: PriorConfig, { artists, genres }: LabelsConfig, key: Key) {
    const { timing } = config;
    const times = (name: string): Times | undefined => timing && { emb: table(timing.bins, config, key.fold(name)) };
    this.artist_emb = table(artists, config, key.fold("artist_emb"));
    this.bow_genre_emb = table(genres, config, key.fold("bow_genre_emb"));
    this.total_length_emb = times("total_length_emb");
    this.absolute_pos_emb = times("absolute_pos_emb");
    this.relative_pos_emb = times("relative_pos_emb");
  }

  /** artist [B, 1], genres [B, G] with −1 for none -> [B, 1, H] */
  start(artist: Tensor, genres: Tensor): Tensor {
    const isGiven = genres.ge(0).cast("float32").rearrange("b g -> b g 1");
    const bag = this.bow_genre_emb.forward(genres.maximum(0)).mul(isGiven).sum(1, { keepDims: true });
    return this.artist_emb.forward(artist).add(bag);
  }

  /** bins [B, 3, n] -> [B, n, H] */
  times(bins: Tensor): Tensor {
    const tables = [this.total_length_emb, this.absolute_pos_emb, this.relative_pos_emb];
    const rows = bins.split(3, 1).flatMap((part, i) => tables[i]?.emb.forward(part.rearrange("b 1 n -> b n")) ?? []);
    return rows.reduce((sum, row) => sum.add(row));
  }
}

/** Stretches the codes of the level above to an upsampler's rate. */
export class Conditioner {
  readonly embed_tokens: Embedding;
  readonly upsampler: UpStage;
  readonly layer_norm: LayerNorm;

  constructor(config: PriorConfig, stage: ResnetConfig & Stretch, codes: number, key: Key) {
    this.embed_tokens = table(codes, config, key.fold("embed_tokens"));
    this.upsampler = new UpStage(config.width, { ...stage, reversed: false }, key.fold("upsampler"));
    this.layer_norm = new LayerNorm(config.width);
  }

  /** [B, n / f] -> [B, n, H] */
  forward(upper: Tensor): Tensor {
    const stretched = this.upsampler.forward(this.embed_tokens.forward(upper).rearrange("b t h -> b h t"));
    return this.layer_norm.forward(stretched.rearrange("b h t -> b t h"));
  }
}
