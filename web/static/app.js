// The playground. Its whole state is a draft (see draft.py), and each change to that is checked anew.
import { Line } from "./api.js";
import { ClueEditor } from "./clues.js";
import { CodeEditor } from "./code.js";
import { setUpDialogs } from "./dialogs.js";
import { offerEncodings, showMethods, showSizes } from "./encodings.js";
import { fillGallery } from "./gallery.js";
import { $, errorLine, list, make, paragraph, sentence, toast } from "./page.js";
import { startSolving, stopSolving } from "./solving.js";
import { addressOf, draftInAddress, isDraft, stored } from "./storage.js";

const FIRST_GENRE = "masyu", TYPING_MS = 200, MOST_UNDONE = 500;
const VERDICTS = {
  unique: "One solution", multiple: "Several solutions", unsolvable: "No solution",
  solved: "Solved", unknown: "Not known",
};
const checks = new Line(), grades = new Line(), examples = new Line();
const past = [], future = [];
let draft = { rules: "", clues: {}, methods: {} }, seen = {}, isSolving = false, timer;

const tokensOf = name => Object.hasOwn(draft.clues, name) ? draft.clues[name] : {};
const code = new CodeEditor($("code"), rules => change({ rules }, TYPING_MS));
const clues = new ClueEditor(tokensOf, (name, changes) => {
  const tokens = Object.entries({ ...tokensOf(name), ...changes }).filter(([, token]) => token);
  change({ clues: { ...draft.clues, [name]: Object.fromEntries(tokens) } });
});

// Changes

// A burst of typing, which comes with a `delay`, is one step of the history.
function change(parts, delay = 0) {
  const next = { ...draft, ...parts };
  if (JSON.stringify(next) === JSON.stringify(draft)) return;
  if (draft.rules && !(delay && timer)) past.push(draft);
  past.splice(0, past.length - MOST_UNDONE);
  future.length = 0;
  show(next, delay);
}

function travel(from, to) {
  if (!from.length) return;
  to.push(draft);
  show(from.pop());
}

async function show(next, delay = 0) {
  draft = next;
  code.text = draft.rules;
  clues.render();
  showMethods(draft.methods);
  $("undo").disabled = !past.length;
  $("redo").disabled = !future.length;
  $("grade-result").textContent = "";
  $("verdict").ariaBusy = true;
  checks.cancel();
  grades.cancel();
  clearTimeout(timer);
  timer = setTimeout(check, delay);
  stored("draft", draft);
  // Until the new address is ready, a reload must not find the old one.
  history.replaceState(null, "", "/");
  const address = await addressOf(next);
  if (draft === next) history.replaceState(null, "", address);
}

function openExample(genre) {
  $("gallery").close();
  examples.ask("example", { genre }, message =>
    message.draft ? change(message.draft) : toast(message.errors.map(error => error.message)));
}

// What the server finds

async function check() {
  timer = undefined;
  if (isSolving) startSolving(draft);
  let isFirst = true;
  const hasEnded = await checks.ask("check", { ...draft, colour: !code.isColoured }, message => {
    if (message.colours) return code.colour(message.colours);
    if (isFirst) showErrors([]);
    isFirst = false;
    if (message.sheet) showSheet(message);
    if (message.verdict) showVerdict(message.verdict);
    if (message.explanation) showExplanation(message.explanation);
    if (message.errors) showErrors(message.errors);
    if (message.frames) {
      seen.frames = message.frames;
      Object.assign($("frame"), { max: Math.max(seen.frames.length - 1, 0), value: 0 });
      showBoard();
    }
  });
  if (hasEnded) $("verdict").ariaBusy = false;
}

function showBoard() {
  const frames = $("reveal").checked && seen.frames || [];
  $("frame").hidden = frames.length < 2;
  if (seen.printed) clues.show(frames[$("frame").value] ?? seen.printed);
}

function showSheet({ sheet, printed }) {
  const now = seen = { sheet, printed };
  clues.setSheet(sheet);
  // An answer that comes at once replaces the last one without a blink.
  setTimeout(() => seen === now && !seen.frames && showBoard(), 80);
  for (const side of ["height", "width"]) {
    Object.assign($(side), { value: sheet[side], disabled: sheet.isSized });
    $(side).title = sheet.isSized ? "The rules fix the size" : "";
  }
  $("assigned").hidden = !sheet.assigned.length || Boolean(sheet.genre);
  $("assigned").firstElementChild.textContent = `The rules' text holds these clues: ${sheet.assigned.join(", ")}.`;
  if (!sheet.wording) return;
  $("title").textContent = sheet.title || "Your puzzle";
  document.title = `${$("title").textContent} · pzlc`;
  $("wording").replaceChildren(...sheet.wording.map(paragraph));
}

function setStatus(status, words) {
  $("verdict").dataset.status = status;
  $("status").textContent = words;
}

function showVerdict({ status, stats, notes }) {
  setStatus(status, VERDICTS[status]);
  showSizes(stats);
  $("findings").replaceChildren(...notes.map(note => paragraph(sentence(note))));
}

const isInEditor = file => file === "rules" || file?.endsWith(`/${seen.sheet?.genre}.pzl`);

function placeButton(line, column) {
  const onclick = () => {
    showPanel("rules");
    code.goTo(line, column);
  };
  return make("button", { className: "place", onclick }, `Line ${line}`);
}

function showExplanation({ text, details, conflict = [] }) {
  const rules = conflict.map(({ text, file, line }) =>
    make("span", {}, isInEditor(file) ? placeButton(line) : "", text));
  $("findings").append(text && paragraph(text),
    details?.length ? make("details", {}, make("summary", {}, "How it comes to that"), list(details)) : "",
    rules.length ? paragraph("These cannot all hold, though without any one of them the rest can:") : "",
    list(rules));
}

function showErrors(errors) {
  const placed = errors.filter(error => isInEditor(error.file));
  code.mark(placed.map(error => error.at));
  $("errors").replaceChildren(...placed.map(error => errorLine(error, placeButton(...error.at))));
  if (!errors.length) return;
  const elsewhere = errors.filter(error => !placed.includes(error));
  $("findings").replaceChildren(...elsewhere.map(error => errorLine(error)));
  const cause = placed.length ? `see line ${placed[0].at[0]} of the rules` : "see the note";
  setStatus("error", errors[0].given ? "A clue does not fit" : `Not checked: ${cause}`);
  showSizes();
  seen.frames = [];
  showBoard();
  clues.markMisfits(errors);
}

// Controls

function showPanel(name) {
  for (const each of ["rules", "encodings"]) {
    $(`panel-${each}`).ariaPressed = each === name;
    $(`${each}-panel`).hidden = each !== name;
  }
}

function setMode(solves) {
  isSolving = solves;
  stored("solving", solves);
  document.body.classList.toggle("is-solving", solves);
  $("mode-set").ariaPressed = !solves;
  $("mode-solve").ariaPressed = solves;
  if (solves && draft.rules) startSolving(draft);
  else stopSolving();
}

function resize() {
  const [height, width] = [$("height").valueAsNumber, $("width").valueAsNumber];
  if (Number.isInteger(height) && Number.isInteger(width)) change({ height, width });
}

// The parameters stay, and so does one room that is the whole board.
function clear() {
  const kept = (seen.sheet?.givens ?? []).map(({ name, block, isRooms, places }) => {
    const isFull = isRooms && Object.keys(places).every(place => tokensOf(name)[place]);
    return [name, !block ? tokensOf(name) : Object.fromEntries(Object.keys(isFull ? places : {}).map(place => [place, "1"]))];
  });
  change({ clues: Object.fromEntries(kept) });
}

function grade() {
  $("grade-result").textContent = "grading…";
  grades.ask("grade", draft, ({ grade, errors }) =>
    $("grade-result").textContent = errors ? errors[0].message : `${grade.grade}, score ${grade.score.toFixed(1)}`);
}

async function openAddress() {
  const shared = await draftInAddress();
  if (shared) change({ methods: {}, ...shared });
  else if (location.hash) toast(["this address is damaged, so it could not be opened"]);
  return shared;
}

$("mode-set").onclick = () => setMode(false);
$("mode-solve").onclick = () => setMode(true);
$("panel-rules").onclick = () => showPanel("rules");
$("panel-encodings").onclick = () => showPanel("encodings");
$("undo").onclick = () => travel(past, future);
$("redo").onclick = () => travel(future, past);
$("clear").onclick = clear;
$("grade").onclick = grade;
$("height").onchange = $("width").onchange = resize;
$("reveal").onchange = $("frame").oninput = showBoard;
window.onhashchange = openAddress;
document.addEventListener("keydown", event => {
  const letter = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  if (isSolving || event.target.closest("input, textarea, dialog")) return;
  if (letter === "y" || (letter === "z" && event.shiftKey)) travel(future, past);
  else if (letter === "z") travel(past, future);
});
setUpDialogs(() => draft, change);
setMode(stored("solving") === true);

// A shared address comes on top of the work that was here, so that Undo leads back to that.
const kept = stored("draft");
if (isDraft(kept)) draft = kept;
const before = draft;
await openAddress();
if (draft === before) isDraft(kept) ? show(kept) : openExample(FIRST_GENRE);

const choices = await (await fetch("api/choices")).json();
fillGallery(choices.genres, openExample);
$("difficulty").append(...choices.grades.map(word => new Option(word)));
offerEncodings(choices.encodings, (family, method) => {
  const methods = Object.entries({ ...draft.methods, [family]: method }).filter(([, name]) => name);
  change({ methods: Object.fromEntries(methods) });
});
showMethods(draft.methods);
