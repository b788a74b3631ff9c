// How a command with placeholders, or a long measurement, is tried. All other commands run exactly as they are written.

/** Words to replace, and under `and` the flags to add. */
type Changes = Readonly<Record<string, string>>;

/** By a piece of the command, where $ is its end. Later rows win. Capitals are the manual's placeholders. */
const PLACEHOLDERS: Readonly<Record<string, Changes>> = {
  "": { D: "clips", IN: "clip.mp4", VIDEO: "clip.mp4", PATH: "clip.mp4", N: "2", TEXT: "circle", FLAGS: "" },
  " --out": { RUN: "runs/tried", DIR: "tried", O: "tried", OUT: "tried.mp4" },
  "npm install git": { "git+file:///path/to/reverie": '"git+file://$CLONE"' },
  "MODEL --help": { MODEL: "river" },
  "reverie import": { FILE: "vqvae.ckpt" },
  "reverie export": { "--model DIR": "--model checkpoints/videogpt" },
  "reverie bench": { WORKLOAD: "conv2d-infer" },
  "reverie play RUN": { RUN: "checkpoints/caddy" },
  "reverie play VIDEO": { M: "1" },
  "reverie data pack": { D: "frames" },
  "reverie data frames": { D: "videos", W: "64", H: "48" },
  "reverie vqvae": { V: "runs/vqvae" },
  "reverie videogpt": { V: "vqvae.ckpt", C: "checkpoints/videogpt", MODEL: "checkpoints/videogpt" },
  "reverie vqgan": { "FILE.yaml": "custom_vqgan.yaml", D: "photos", IN: "a.png", OUT: "tried.png" },
  "reverie pixelcnn": { V: "runs/vqvae", RUN: "runs/pixelcnn" },
  "reverie river": { "FILE.yaml": "bair_64.yaml", NAME: "tried", M: "model.pth", E: "runs/refiner", V: "model.pth" },
  "reverie yoda": { "model.pth": "yoda.pth", "X,Y,DX,DY": "60,40,4,0" },
  "reverie caddy": { "FILE.yaml": "01_bair.yaml", D: "bair_256_ours", M: "checkpoints/caddy", REBUILT: "rebuilt-bair" },
  "reverie caddy rebuild": { M: "latest.pth.tar" },
  "reverie caddy compare": { "FILE.yaml": "evaluation.yaml" },
  "reverie zwm": { M: "checkpoints/zwm", D: "clip.mp4", O: "tried", OUT: "tried", TASK: "depth" },
  "reverie zwm factual": { OUT: "tried.png" },
  "reverie zwm eval": { D: "synth:layers" },
  "reverie zwm activations": { D: "photos" },
  "reverie emu3": { M: "checkpoints/emu3", G: "3", FILE: "a.png", OUT: "tried.png" },
  "reverie jukebox": { M: "checkpoints/jukebox", A: "organ", G: "minor", TEXT: "do", S: "1", OUT: "tried.wav" },
  "--from SOUND": { SOUND: "voice.wav", S: "3" },
  "--from CODES": { CODES: "tried.codes", OUT: "again.wav", and: "--upsample" },
  "reverie speech": { D: "recordings", DATA: "recordings", RUN: "runs/tried", DIR: "tried" },
  "speech train --config": { "FILE.yaml": "vctk_features.yaml" },
  "speech experiments": { "FILE.json": "experiments.json" },
  "reverie music": { D: "songs", RUN: "runs/tried", PRIOR: "runs/prior", OUT: "tried.wav" },
  "dist/balls.js": { MODEL: "checkpoints/videogpt" },
  "dist/frames.js": { MODEL: "checkpoints/river" },
  "dist/training.js": { KIND: "vae" },
  "main.js directions": { RUN: "checkpoints/caddy" },
  "main.js videos": { DIR: "tried", FILE: "frame.png" },
  "dist/animation.js": { and: "--out tried.gif" },
  // These rows of docs/originals.md leave the data to the reader.
  "--config mnist-ae$": { and: "--data photos --out runs/tried" },
  "--config gan-camels$": { and: "--data photos --out runs/tried" },
  "yoda train$": { and: "--data clip.mp4 --out runs/tried" },
  "--config tutorial$": { and: "--data clips --out runs/tried" },
  "train --method additive$": { and: "--data train.npy --out runs/tried" },
  "complexity --as-published$": { and: "--width 128 --codebooks 4 --bits 5" },
  // The stand-in for this video is shorter.
  "--start 125.5": { "125.5": "18" },
};

/** What `REVERIE_MAX_STEPS` does not shorten: a measurement does one of its parts, and a paper's preset one sample. */
const SHORTER: Readonly<Record<string, Changes>> = {
  "train --config original --data_path": { and: "--batch 1" },
  "original --vqvae V": { and: "--batch 1" },
  "train --config original --n_layers": { and: "--batch 1" },
  "train --config 170m": { and: "--batch 1 --accumulate 1 --set layers=1" },
  "train --config cifar10": { and: "--batch 1" },
  "train --config technogen": { and: "--batch 1" },
  "train --config tutorial": { and: "--batch 2" },
  "train-refiner --config bair": { and: "--batch 1" },
  "--ckpt C -n 8": { and: "--frames 1" },
  "--model model.pth --from": { and: "--frames 1" },
  "--data D --refine": { and: "--limit 1" },
  "zwm eval --model M": { and: "--limit 1" },
  "zwm factual --model_name": { and: "--end 1" },
  "emu3 eval --model checkpoints": { and: "--limit 2" },
  "emu3 eval --model runs/people": { and: "--limit 2" },
  "jukebox eval --model checkpoints": { and: "--songs 2" },
  "music sample --model PRIOR": { and: "--seconds 1" },
  "--steps 2000 --threads": { "2000": "2" },
  "npm run bench": { and: "-- --workload conv2d-infer --rounds 1 --python python3" },
  "dist/balls.js": { and: "--clips 2" },
  "dist/pucks.js": { and: "--clips 2" },
  "dist/ring.js": { and: "--steps 20 --seeds 1" },
  "dist/scaling.js": { and: "--workload conv2d-infer" },
  "dist/llama.js": { and: "--python python3" },
  "dist/quantizers.js": { and: "--setting 2 --python python3" },
  "dist/tokenizers.js": { and: "--method fsq" },
  "dist/training.js$": { and: "vae" },
  "dist/quality/main.js": { and: "--model caddy" },
  "data/main.js people": { and: "--part packing" },
  "devices/main.js compare": { and: "--kind river" },
  "main.js videos": { and: "--minutes 0.05" },
  "zwm.js recipes": { "4": "1" },
  "zwm.js sizes": { and: "--job 170m" },
  "all npx vitest run test/faults": { and: '-t "quantizer train.*kill"' },
  '-t "river train"': { '"river train"': '"river train.*read-only"' },
};

const asPattern = (words: string) => words.replace(/[.+]/g, "\\$&");

/** The command that is run for a documented one. */
export function trialOf(command: string): string {
  const bare = command.replace(/\s+#.*$/gm, "");
  const rows = [PLACEHOLDERS, SHORTER].flatMap(Object.entries).filter(([piece]) => `${bare}$`.includes(piece));
  const { and, ...words }: Changes = Object.assign({}, ...rows.map(([, changes]) => changes));
  const pattern = new RegExp(`(?<=\\s)(${Object.keys(words).map(asPattern).join("|")})(?=\\s|$)`, "g");
  const tried = [bare.replace(pattern, (word) => words[word]).trimEnd(), ...rows.flatMap(([, row]) => row.and ?? [])];
  return tried.join(" ") === bare ? command : tried.join(" ");
}
