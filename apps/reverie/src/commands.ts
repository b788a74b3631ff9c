import { group, lazy } from "@reverie/command";

/** Every row is lazy, so that help and each command load only what they need. */
export const reverie = group({
  summary: "Turn your own footage into generative video models",
  commands: {
    play: lazy(
      "Turn a video into a world that you steer with the arrow keys",
      async () => (await import("@reverie/studio")).play,
    ),
    demo: lazy("Train on a video for five minutes, and continue it", async () => (await import("./demo.js")).demo),
    studio: lazy(
      "Play, drag, prompt and compare models in a browser",
      async () => (await import("@reverie/studio")).studio,
    ),
    data: lazy(
      "Inspect, extract, pack, generate and preview datasets",
      async () => (await import("@reverie/data-cli")).data,
    ),
    videogpt: lazy(
      "Continue video with a transformer over a tokenizer's codes",
      async () => (await import("@reverie/videogpt-cli")).videogpt,
    ),
    caddy: lazy(
      "Learn actions from unlabelled video, and play it with keys",
      async () => (await import("@reverie/caddy-cli")).caddy,
    ),
    river: lazy(
      "Continue video by flow matching over a tokenizer's latents",
      async () => (await import("@reverie/river-cli")).river,
    ),
    yoda: lazy(
      "Make video from one frame, and move things in it by dragging",
      async () => (await import("@reverie/yoda-cli")).yoda,
    ),
    zwm: lazy(
      "Get flow, segments, depth and physics from one masked predictor, without labels",
      async () => (await import("@reverie/zwm-cli")).zwm,
    ),
    text2video: lazy(
      "Make a clip from a sentence, with a GAN",
      async () => (await import("@reverie/text2video-cli")).text2video,
    ),
    emu3: lazy(
      "Draw images and video from text, and chat about pictures, with one language model",
      async () => (await import("@reverie/emu3-cli")).emu3,
    ),
    vqvae: lazy(
      "Turn video or images into codes and back, with a VQ-VAE",
      async () => (await import("@reverie/tokenizers-cli/vqvae")).vqvae,
    ),
    vqgan: lazy(
      "Turn images or video into codes and back, with a VQGAN",
      async () => (await import("@reverie/tokenizers-cli/vqgan")).vqgan,
    ),
    vae: lazy(
      "Denoise, sample, morph and edit pictures, with an autoencoder or a VAE",
      async () => (await import("@reverie/images-cli/vae")).vae,
    ),
    pixelcnn: lazy(
      "Draw new pictures as a tokenizer's codes, with a gated PixelCNN",
      async () => (await import("@reverie/images-cli/pixelcnn")).pixelcnn,
    ),
    gan: lazy(
      "Draw new pictures with a GAN, a WGAN or a WGAN-GP",
      async () => (await import("@reverie/images-cli/gan")).gan,
    ),
    music: lazy(
      "Compress music to codes, and generate more with a prior over them",
      async () => (await import("@reverie/audio-cli/music")).music,
    ),
    jukebox: lazy(
      "Make music from an artist, a genre and lyrics",
      async () => (await import("@reverie/audio-cli/jukebox")).jukebox,
    ),
    speech: lazy(
      "Turn speech into codes and back, in any of its voices, with a VQ-VAE",
      async () => (await import("@reverie/audio-cli/speech")).speech,
    ),
    quantizer: lazy(
      "Train and use a quantizer on vectors in .npy files",
      async () => (await import("@reverie/tokenizers-cli/quantizer")).quantizer,
    ),
    eval: lazy("Compare two sets of videos", async () => (await import("./eval.js")).evaluate),
    import: lazy(
      "Turn an original's PyTorch checkpoint into a model folder",
      async () => (await import("./models.js")).importCommand,
    ),
    inspect: lazy("Describe a model, a preset or a dataset", async () => (await import("./models.js")).inspect),
    export: lazy(
      "Write a model as ONNX graphs, or as a web page that runs it",
      async () => (await import("./models.js")).exportCommand,
    ),
    bench: lazy("Time one of the engine's six workloads", async () => (await import("./bench.js")).bench),
    doctor: lazy(
      "Check that this machine can read video and run models",
      async () => (await import("./doctor.js")).doctor,
    ),
  },
});
