"""Greedy tokens and their speed in transformers. It reads a request as JSON from its argument, and prints JSON."""

import json
import sys
import time

import torch
import transformers


class Clock:
    """A streamer that notes when the prompt and then each token arrives."""

    def __init__(self):
        self.times = []

    def put(self, _):
        self.times.append(time.perf_counter())

    def end(self):
        pass


request = json.loads(sys.argv[1])
torch.set_num_threads(request["threads"])
tokenizer = transformers.AutoTokenizer.from_pretrained(request["folder"])
model = transformers.AutoModelForCausalLM.from_pretrained(request["folder"]).float().eval()
model.generation_config.eos_token_id = None

runs = []
for question in request["questions"]:
    messages = [{"role": "user", "content": question}]
    inputs = tokenizer.apply_chat_template(messages, add_generation_prompt=True, return_dict=True, return_tensors="pt")
    clock = Clock()
    output = model.generate(**inputs, max_new_tokens=request["tokens"], do_sample=False, streamer=clock)
    prompt = inputs["input_ids"][0].tolist()
    runs.append(
        {
            "prompt": prompt,
            "tokens": output[0, len(prompt) :].tolist(),
            "perSecond": (request["tokens"] - 1) / (clock.times[-1] - clock.times[1]),
        }
    )

encoded = [tokenizer.encode(text, add_special_tokens=False) for text in request["texts"]]
versions = f"transformers {transformers.__version__}, PyTorch {torch.__version__}"
print(json.dumps({"runs": runs, "encoded": encoded, "versions": versions}))
