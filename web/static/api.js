// A line to the server's workers. It carries one job at a time: a newer one cancels the older.
export class Line {
  #controller;

  cancel() { this.#controller?.abort(); }

  // Hands each message to `hear`. Resolves to false if the job was cancelled.
  async ask(job, body, hear) {
    this.cancel();
    const { signal } = this.#controller = new AbortController();
    for await (const message of messages(job, body, signal)) {
      if (!signal.aborted) hear(message);
    }
    return !signal.aborted;
  }
}

async function* messages(job, body, signal) {
  try {
    const headers = { "content-type": "application/json" };
    const response = await fetch(`api/${job}`, { method: "POST", headers, body: JSON.stringify(body), signal });
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let chunk; !(chunk = await reader.read()).done;) {
      const lines = (rest + chunk.value).split("\n");
      rest = lines.pop();
      for (const line of lines) yield JSON.parse(line);
    }
    if (rest) yield JSON.parse(rest);
  } catch {
    yield { errors: [{ message: "the server does not answer", hint: "start `pzlc serve` again; your work is kept" }] };
  }
}
