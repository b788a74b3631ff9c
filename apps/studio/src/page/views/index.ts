import type { View } from "../view.js";

/** By their names in the address. Each one's code is fetched when it is opened. */
export const VIEWS = new Map<string, View>([
  [
    "play",
    {
      title: "Play",
      icon: "gamepad",
      summary: "A network draws every frame as you steer. It learned its moves from video, with no labels.",
      abilities: ["play"],
      empty: ["There is no playable model here. Make one from a video.", "reverie play clip.mp4"],
      render: async (context) => (await import("./play.js")).playView(context),
    },
  ],
  [
    "drag",
    {
      title: "Drag",
      icon: "drag",
      summary: "Pull at something in a still frame, and see what the model thinks would happen.",
      abilities: ["push", "probe"],
      empty: ["There is no model here that can be dragged.", "reverie yoda train --data clip.mp4 --out runs/clip"],
      render: async (context) => (await import("./drag.js")).dragView(context),
    },
  ],
  [
    "continue",
    {
      title: "Continue",
      icon: "forward",
      summary: "Each model sees the first frames and imagines the rest. Compare its future with what really happened.",
      abilities: ["continue"],
      empty: ["There is no model here that continues video.", "reverie river train --data clip.mp4 --out runs/clip"],
      render: async (context) => (await import("./continue.js")).continueView(context),
    },
  ],
  [
    "prompt",
    {
      title: "Prompt",
      icon: "text",
      summary: "Describe a clip in the words that the model knows, and it draws one.",
      abilities: ["prompt"],
      empty: [
        "There is no text-to-video model here.",
        "reverie text2video train --data synth:shapes --out runs/shapes",
      ],
      render: async (context) => (await import("./prompt.js")).promptView(context),
    },
  ],
  [
    "tokens",
    {
      title: "Tokens",
      icon: "grid",
      summary: "What a tokenizer keeps of each frame, and the codes that it keeps it in.",
      abilities: ["tokens"],
      empty: ["There is no tokenizer here.", "reverie vqvae train --data clip.mp4 --out runs/vqvae"],
      render: async (context) => (await import("./tokens.js")).tokensView(context),
    },
  ],
  [
    "music",
    {
      title: "Music",
      icon: "note",
      summary: "Squeeze a sound into codes and hear what they keep, or let the prior make new ones.",
      abilities: ["music"],
      empty: ["There is no model of music here.", "reverie music train --data songs --out runs/music --minutes 5"],
      render: async (context) => (await import("./music.js")).musicView(context),
    },
  ],
  [
    "runs",
    {
      title: "Runs",
      icon: "curve",
      summary: "Training as it happens. Tick several runs to compare them.",
      empty: [
        "No runs yet. Start one in a terminal, and its curves appear here.",
        "reverie videogpt train --data clip.mp4 --out runs/clip --minutes 5",
      ],
      render: async (context) => (await import("./runs.js")).runsView(context),
    },
  ],
]);
