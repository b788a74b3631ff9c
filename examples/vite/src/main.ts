import { Player } from "@reverie/player";

const canvas = document.querySelector("canvas");
const status = document.querySelector("p");
if (!canvas || !status) throw new Error("index.html has no canvas or no status line");

try {
  // "model" is public/model, a model folder. Any URL of one will do.
  const player = await Player.create({ model: "model", canvas });
  status.textContent = `Steer with the arrow keys. Running on ${player.info.device}.`;
} catch (error) {
  status.textContent = String(error);
}
