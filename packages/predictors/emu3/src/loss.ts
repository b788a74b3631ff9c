import { crossEntropy, type Mode } from "@reverie/nn";
import type { Tensor } from "@reverie/tensor";
import type { Llama } from "./llama.js";

/** The paper halves the weight of codes, so that they do not drown the text. */
const CODE_WEIGHT = 0.5;

/** Rows that each hold one or more whole sequences. All are [B, T]. */
export interface TokenBatch {
  readonly tokens: Tensor;
  /** The token after each. */
  readonly targets: Tensor;
  /** The number of each token's sequence within its row. */
  readonly sequences: Tensor;
  /** 1 where the target is a code to learn, and 0 elsewhere. */
  readonly isCode: Tensor;
  /** The same for the tokens of an answer. */
  readonly isAnswer: Tensor;
}

/** The surprise at codes and at answers, in nats, and how many there are of each. */
export function surprises(
  network: Llama,
  batch: TokenBatch,
  mode?: Mode,
): Record<"codeNats" | "codes" | "answerNats" | "answers", Tensor> {
  const { tokens, targets, sequences, isCode, isAnswer } = batch;
  const mask = sequences.rearrange("b t -> b 1 t 1").eq(sequences.rearrange("b t -> b 1 1 t"));
  const earlier = network.repeat?.earlier(tokens, sequences);
  const nats = crossEntropy(network.forward(tokens, { mask, earlier }, mode), targets);
  return {
    codeNats: nats.mul(isCode).sum(),
    codes: isCode.sum(),
    answerNats: nats.mul(isAnswer).sum(),
    answers: isAnswer.sum(),
  };
}

/** Wang et al. (2024): predict the next token, be it text or code. */
export function emu3Loss(
  network: Llama,
  batch: TokenBatch,
  mode?: Mode,
): { loss: Tensor; metrics: Record<string, Tensor> } {
  const { codeNats, codes, answerNats, answers } = surprises(network, batch, mode);
  const bits = (nats: Tensor, count: Tensor): Tensor => nats.div(count.maximum(1).mul(Math.LN2));
  return {
    loss: codeNats.mul(CODE_WEIGHT).add(answerNats).div(codes.mul(CODE_WEIGHT).add(answers)),
    metrics: { bitsPerCode: bits(codeNats, codes), bitsPerAnswerToken: bits(answerNats, answers) },
  };
}
