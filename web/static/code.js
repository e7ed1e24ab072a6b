// The editor of the rules. The server colours the text; until it has, the old colours stay.
import { make } from "./page.js";

export class CodeEditor {
  #signs = [];
  #roles = [];
  #faults = [];
  isColoured = false;

  constructor(root, onChange) {
    [this.copy, this.input] = root.children;
    this.input.oninput = () => {
      const sideways = this.input.scrollLeft;
      this.#follow();
      // The textarea only now has its new size, so the browser has scrolled the wrong element.
      root.scrollLeft += sideways;
      this.#showCaret();
      onChange(this.input.value);
    };
    // A list of errors takes its room from the editor.
    new ResizeObserver(() => this.input === document.activeElement && this.#showCaret()).observe(root);
    this.input.onkeydown = event => this.#onKey(event);
  }

  set text(text) {
    if (text === this.input.value) return;
    this.input.value = text;
    this.input.setSelectionRange(0, 0);
    this.input.parentElement.scrollTo(0, 0);
    this.#follow();
  }

  #showCaret() {
    const root = this.input.parentElement, left = root.scrollLeft;
    const line = this.input.value.slice(0, this.input.selectionEnd).split("\n").length;
    this.copy.children[line - 1]?.scrollIntoView({ block: "nearest" });
    root.scrollLeft = left;
  }

  #follow() {
    const old = this.#signs, signs = this.#signs = [...this.input.value];
    const most = Math.min(old.length, signs.length);
    let head = 0, tail = 0;
    while (head < most && old[head] === signs[head]) head++;
    while (head + tail < most && old.at(-1 - tail) === signs.at(-1 - tail)) tail++;
    const typed = Array(signs.length - head - tail).fill("");
    this.#roles = this.#roles.slice(0, head).concat(typed, this.#roles.slice(old.length - tail));
    this.isColoured = false;
    this.#faults = [];
    this.#render();
  }

  colour(pieces) {
    this.#roles = pieces.flatMap(([role, text]) => Array.from(text, () => role));
    this.isColoured = true;
    this.#render();
  }

  // Each fault is [line, column, length], counted from 1.
  mark(faults) {
    if (!faults.length && !this.#faults.length) return;
    this.#faults = faults;
    this.#render();
  }

  goTo(line, column = 1) {
    const lines = this.input.value.split("\n");
    const before = [...lines.slice(0, line - 1), [...lines[line - 1] ?? ""].slice(0, column - 1).join("")];
    this.input.focus({ preventScroll: true });
    this.input.selectionStart = this.input.selectionEnd = before.join("\n").length;
    this.copy.children[line - 1]?.scrollIntoView({ block: "center" });
  }

  #render() {
    const lines = new DocumentFragment();
    let offset = 0;
    this.input.value.split("\n").forEach((text, index) => {
      const faults = this.#faults.filter(([line]) => line === index + 1), runs = [];
      [...text].forEach((sign, at) => {
        const isFault = faults.some(([, column, length]) => column <= at + 1 && at + 1 < column + length);
        const className = (this.#roles[offset++] ?? "") + (isFault ? " fault" : "");
        if (runs.at(-1)?.className !== className) runs.push({ className, textContent: "" });
        runs.at(-1).textContent += sign;
      });
      offset++;
      lines.append(make("p", { className: faults.length ? "faulty" : "" }, ...runs.map(run => make("span", run))));
    });
    this.copy.replaceChildren(lines);
  }

  // Tab is left to move the focus, so Enter does the indenting.
  #onKey(event) {
    if (event.key !== "Enter" || event.isComposing) return;
    const line = this.input.value.slice(0, this.input.selectionStart).split("\n").at(-1);
    const indent = /^ */.exec(line)[0] + (/^[^#]*: *$/.test(line) ? "    " : "");
    // Unlike setting the value, this keeps the browser's history of edits.
    if (document.execCommand("insertText", false, `\n${indent}`)) event.preventDefault();
  }
}
