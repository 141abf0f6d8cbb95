// One trial of a comparison: its request is the argument, and its job arrives on standard input.
import { deserialize } from "node:v8";
import { messageOf } from "./compare/modules.js";
import { perform, type Job, type Reply, type Request } from "./compare/run/tasks.js";

async function readJob(): Promise<Job> {
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk as Buffer);
  return deserialize(Buffer.concat(chunks)) as Job;
}

// The parent ends this process once it has the reply. Should the parent die first, so does this.
process.on("disconnect", () => process.exit(1));
const reply = (message: Reply): unknown => process.send!(message);
try {
  reply({ outcome: await perform(await readJob(), JSON.parse(process.argv[2]) as Request) });
} catch (error) {
  reply({ error: messageOf(error) });
}
