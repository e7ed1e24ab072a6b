// Solving by hand, on the board of board.js, with hints.
import { Line } from "./api.js";
import { $, drawing, errorLine, list, make, paragraph } from "./page.js";
import { stored } from "./storage.js";

const line = new Line();
let board, puzzle;

function advise(...parts) {
  $("advice").replaceChildren(...parts);
  $("advice").scrollIntoView({ block: "nearest" });
}

const complain = errors => advise(make("div", {}, ...errors.map(error => errorLine(error))));

export function stopSolving() {
  line.cancel();
  board?.destroy();
  board = undefined;
  $("hint").disabled = true;
}

export function startSolving(draft) {
  stopSolving();
  puzzle = draft;
  const key = JSON.stringify([draft.rules, draft.height, draft.width, draft.clues]), kept = stored("entries");
  $("advice").replaceChildren(paragraph("Preparing the board…"));
  line.ask("play", draft, message => {
    if (message.errors) return complain(message.errors);
    advise();
    const onChange = state => {
      line.cancel();
      stored("entries", { key, state });
    };
    board = PzlcBoard.mount($("playable"), message.board, { state: kept?.key === key ? kept.state : {}, onChange });
    $("hint").disabled = false;
  });
}

$("hint").onclick = () => {
  const { verdict, mistakes } = board.check();
  if (verdict === "solved") return advise(paragraph("Nothing is left to find."));
  if (mistakes.length) return advise(paragraph(`First look again at ${mistakes.join(", ")}.`));
  advise(paragraph("Thinking…"));
  line.ask("hint", { ...puzzle, entries: board.state() }, ({ hint, errors }) => {
    if (errors) return complain(errors);
    advise(hint.picture ? drawing(hint.picture) : "", make("div", {}, paragraph(hint.text), list(hint.details)));
    board.highlight(hint.points ?? []);
  });
};
