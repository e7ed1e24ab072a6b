// Opening, generating and saving. Closing a dialog cancels its job.
import { Line } from "./api.js";
import { $, errorLine, make, paragraph, sentence, toast } from "./page.js";
import { addressOf, fromBase64, toBase64 } from "./storage.js";

const MOST_FILE_BYTES = 2_900_000;

// Gives the way to run a job from a dialog, which shows its progress, notes and errors.
function jobsOf(id) {
  const line = new Line(), note = $(id).querySelector(".note");
  $(id).onclose = () => {
    line.cancel();
    note.replaceChildren();
  };
  return (job, body, hear) => {
    note.replaceChildren(paragraph("Working…"));
    return line.ask(job, body, message => {
      const { errors = [], notes = [], progress } = message;
      const place = ({ file, at }) => at && file !== "<link>" ? `Line ${at[0]}: ` : "";
      note.replaceChildren(...errors.map(error => errorLine(error, place(error))),
        ...(progress ? [progress] : notes).map(text => paragraph(sentence(text))));
      hear(message);
    });
  };
}

// `current()` gives the draft, and `adopt(draft)` replaces it.
export function setUpDialogs(current, adopt) {
  for (const dialog of document.querySelectorAll("dialog")) {
    $(`show-${dialog.id}`).onclick = () => dialog.showModal();
    dialog.querySelector(".close").onclick = () => dialog.close();
  }
  setUpOpening(current, adopt);
  setUpSaving(current);
  const ask = jobsOf("generate");
  $("make").onclick = () => {
    const wishes = { seed: Math.floor(Math.random() * 1e9), difficulty: $("difficulty").value, keep: $("keep").checked };
    ask("generate", { ...current(), ...wishes }, ({ draft }) => {
      if (!draft) return;
      adopt(draft);
      $("generate").close();
    });
  };
}

function setUpOpening(current, adopt) {
  const ask = jobsOf("open");
  let last;

  function read(source, level = 1) {
    last = source;
    if (!$("open").open) $("open").showModal();
    ask("open", { ...source, level, rules: current().rules }, ({ draft, count = 1, notes }) => {
      if (!draft) return;
      adopt(draft);
      $("levels").hidden = count < 2;
      $("levels").lastElementChild.textContent = `of ${count} in this file`;
      Object.assign($("level"), { max: count, value: level });
      if (count > 1) return;
      $("open").close();
      toast(notes);
    });
  }

  async function upload(file) {
    if (file.size > MOST_FILE_BYTES) {
      $("open").close();
      return toast([`${file.name} is too large for the playground, though \`pzlc run\` can read it`]);
    }
    read({ name: file.name, bytes: toBase64(new Uint8Array(await file.arrayBuffer())) });
  }

  $("read").onclick = () => read({ text: $("pasted").value });
  $("adopt").onclick = () => read({ name: "rules.pzl", bytes: toBase64(new TextEncoder().encode(current().rules)) });
  $("level").onchange = () => read(last, $("level").valueAsNumber || 1);
  $("file").onchange = async () => {
    if ($("file").files.length) await upload($("file").files[0]);
    $("file").value = "";
  };
  document.onpaste = event => {
    const text = event.clipboardData.getData("text");
    if (text && !event.target.closest("input, textarea")) read({ text: $("pasted").value = text });
  };
  document.ondragover = event => {
    if (event.dataTransfer.types.includes("Files")) event.preventDefault();
  };
  document.ondrop = event => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    upload(event.dataTransfer.files[0]);
  };
}

function setUpSaving(current) {
  const ask = jobsOf("save");

  function offer(link) {
    Object.assign($("link"), { value: link ?? "", hidden: !link });
    if (link) $("link").select();
  }

  $("save").addEventListener("close", () => offer());
  $("address").onclick = async () => offer(await addressOf(current()));
  for (const button of $("save").querySelectorAll("[data-form]")) {
    button.onclick = () => ask("save", { ...current(), form: button.dataset.form }, ({ file, link }) => {
      offer(link);
      if (!file) return;
      const href = URL.createObjectURL(new Blob([fromBase64(file.bytes)]));
      make("a", { href, download: file.name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    });
  }
}
