// Stands in for a registry on loopback: enough of npm's protocol to publish to and install from.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

export async function startRegistry() {
  /** By package name, in the order of publishing. */
  const documents = new Map();
  const tarballs = new Map();
  const asked = [];

  /** Gives the answer's status. As in a real registry, a version is published once. */
  function publish(name, { versions, _attachments, ...rest }) {
    const known = documents.get(name)?.versions ?? {};
    if (Object.keys(versions).some((version) => version in known)) return 403;
    documents.set(name, { ...rest, versions: { ...known, ...versions } });
    for (const [file, { data }] of Object.entries(_attachments)) {
      tarballs.set(`${name}/-/${file}`, Buffer.from(data, "base64"));
    }
    return 201;
  }

  const server = createServer(async (request, response) => {
    const path = decodeURIComponent(request.url.slice(1));
    response.setHeader("content-type", "application/json").setHeader("cache-control", "no-store");
    if (request.method === "PUT") return response.writeHead(publish(path, await json(request))).end("{}");
    asked.push(path);
    const body = tarballs.get(path) ?? JSON.stringify(documents.get(path));
    response.writeHead(body ? 200 : 404).end(body ?? "{}");
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return { url: `http://127.0.0.1:${server.address().port}/`, documents, asked };
}
