// A user's own tokenizer: one code for each 8×8 cell, which is its brightness.
export default {
  spec: { stride: [1, 8, 8], window: 1, codebooks: [4] },
  identity: () => "mosaic",
  encode: (video) =>
    video.rearrange("b c t (h p) (w q) -> b t h w 1 (c p q)", { p: 8, q: 8 }).mean(-1).add(1).mul(1.5).round().cast("int32"),
  decode: (codes) =>
    codes.cast("float32").div(1.5).sub(1).broadcastTo([...codes.shape.slice(0, 4), 192])
      .rearrange("b t h w (c p q) -> b c t (h p) (w q)", { p: 8, q: 8 }),
};
